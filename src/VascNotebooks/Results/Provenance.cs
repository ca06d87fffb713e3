using System.Collections.Immutable;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using VascNotebooks.Signals;
using VascNotebooks.Tables;

namespace VascNotebooks.Results;

/// <summary>Where a result came from: the kit's version, the settings and a hash of the input.</summary>
public sealed class Provenance
{
    private readonly object options;
    private readonly Lazy<string> inputHash;

    private Provenance(string source, bool isSimulated, object options, Action<IncrementalHash> appendInput)
    {
        (Source, IsSimulated, this.options) = (source, isSimulated, options);
        inputHash = new Lazy<string>(() =>
        {
            using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
            appendInput(hash);
            return Convert.ToHexStringLower(hash.GetHashAndReset());
        });
    }

    /// <summary>The version of VascNotebooks that computed the result.</summary>
    public string Version { get; } = KitVersion;

    /// <summary>The name of the recording, channel, study or table.</summary>
    public string Source { get; }

    public bool IsSimulated { get; }

    public Summary Settings => options as Summary ?? Summary.FromProperties(options);

    /// <summary>SHA-256 of the values that were analysed, with their timing and corrections. The file's format does not enter it.</summary>
    public string InputHash => inputHash.Value;

    /// <summary>The user's corrections that took effect on the samples and beats behind the result.</summary>
    internal ImmutableArray<AppliedEdit> Edits { get; private set; } = [];

    /// <summary>What ends every methods paragraph.</summary>
    internal string EditsSentence => AppliedEdit.Sentence(Edits);

    internal static string KitVersion => typeof(Provenance).Assembly.GetName().Version!.ToString(3);

    public Summary Summarize() => new()
    {
        ["version"] = Version,
        ["source"] = Source,
        ["input_sha256"] = InputHash,
        ["settings"] = Settings,
    };

    /// <param name="options">An options record, or a <see cref="Summary"/> of the settings.</param>
    internal static Provenance Of(string source, object options, params Signal[] inputs) =>
        new Provenance(source, inputs.Any(signal => signal.IsSimulated), options, hash =>
        {
            foreach (Signal signal in inputs)
            {
                Append(
                    hash,
                    [signal.RateHz, signal.StartS, .. signal.Corrections.SelectMany(c => new[] { (double)c.Action, c.TimeS, c.EndS })]);
                Append(hash, signal.Span);
            }
        }).With(inputs.SelectMany(signal => signal.Edits.Concat(AppliedEdit.SpansOf(signal))));

    internal static Provenance Of(string source, object options, Table input, bool isSimulated) => new(source, isSimulated, options, hash =>
    {
        foreach (Column column in input.Columns)
            hash.AppendData(Encoding.UTF8.GetBytes($"{column.Name}\n{string.Join('\t', column.Texts())}\n"));
    });

    /// <summary>For a result built from other results. It keeps their hashes, and not their signals.</summary>
    internal static Provenance Combine(string source, object options, IReadOnlyCollection<Provenance> parts)
    {
        byte[] hashes = Encoding.ASCII.GetBytes(string.Concat(parts.Select(part => part.InputHash)));
        return new Provenance(source, parts.Any(part => part.IsSimulated), options, hash => hash.AppendData(hashes))
            .With(parts.SelectMany(part => part.Edits));
    }

    /// <summary>A copy with further edits. Those of beats are known only once the beats have been sought.</summary>
    internal Provenance With(IEnumerable<AppliedEdit> edits)
    {
        var copy = (Provenance)MemberwiseClone();
        copy.Edits = [.. AppliedEdit.Once(Edits.Concat(edits))];
        return copy;
    }

    private static void Append(IncrementalHash hash, ReadOnlySpan<double> values) => hash.AppendData(MemoryMarshal.AsBytes(values));
}
