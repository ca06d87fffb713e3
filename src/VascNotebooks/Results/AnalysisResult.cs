using System.Collections.Immutable;
using VascNotebooks.Tables;

namespace VascNotebooks.Results;

/// <summary>What every analysis returns: its rows, and what is needed to judge, describe and repeat it.</summary>
public abstract record AnalysisResult : IReportable
{
    private protected AnalysisResult(Provenance provenance) => Provenance = provenance;

    public Provenance Provenance { get; }

    public IReadOnlyList<string> Warnings { get; internal init => field = value.ToArray(); } = Array.Empty<string>();

    public bool IsSimulated => Provenance.IsSimulated;

    /// <summary>The works that <see cref="Methods"/> cites.</summary>
    public abstract ImmutableArray<Citation> Citations { get; }

    /// <summary>A paragraph for a paper's methods section, written from the settings that were used.</summary>
    public abstract string Methods();

    public abstract Table ToTable();

    public abstract Summary Summarize();

    public sealed override string ToString() => $"{GetType().Name} of {Provenance.Source}";
}
