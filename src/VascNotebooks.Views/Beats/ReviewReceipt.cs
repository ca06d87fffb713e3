using System.Collections.Immutable;
using VascNotebooks.Formats;
using VascNotebooks.Signals;
using VascNotebooks.Tables;

namespace VascNotebooks.Views;

/// <summary>What <c>review</c> returns: in a notebook as its page opens, and in a shell when that is finished.</summary>
public sealed class ReviewReceipt : IReportable
{
    private readonly ImmutableArray<Correction> corrections;

    internal ReviewReceipt(bool isSimulated, string correctionsPath, ImmutableArray<Correction> corrections, string? url) =>
        (IsSimulated, CorrectionsPath, this.corrections, Url) = (isSimulated, correctionsPath, corrections, url);

    /// <summary>The file that each edit is saved in.</summary>
    public string CorrectionsPath { get; }

    /// <summary>The page's address, with its token. Null in a shell.</summary>
    public string? Url { get; }

    public IReadOnlyList<string> Warnings => [];

    public bool IsSimulated { get; }

    /// <summary>The corrections that the file held when <c>review</c> returned.</summary>
    public Table ToTable() => CorrectionsFile.ToTable(corrections);

    public Summary Summarize() => new() { ["corrections_file"] = CorrectionsPath, ["corrections"] = corrections.Length };
}

internal sealed class ReviewReceiptView : ResultView<ReviewReceipt>
{
    public override string Title => "Review";

    protected override IEnumerable<object> Parts(ReviewReceipt result) => result.ToTable() is { RowCount: > 0 } table ? [table] : [];
}
