using System.Globalization;
using System.Text.RegularExpressions;
using VascNotebooks.Signals;

namespace VascNotebooks.Formats.Edf;

/// <summary>What EDF+ cannot express, kept in its free-text fields so that the kit reads back what it wrote. This is version 1.</summary>
internal static partial class EdfExtension
{
    public const string Equipment = "VascNotebooks_1";
    public const string Simulated = "simulated";

    /// <summary>The stored value of a missing sample.</summary>
    public const short Missing = short.MinValue;

    // MNE leaves out spans whose label starts with "BAD", and EDFbrowser ties a label to the channel after "@@".
    private const string GapLabel = "BAD_missing@@";
    private const int FreeTextWidth = 80;

    /// <summary>Throws for a later version, whose missing samples might otherwise load as values.</summary>
    public static bool IsUsedBy(EdfHeader header) => header.RecordingWords.FirstOrDefault(AnyVersion().IsMatch) switch
    {
        null => false,
        Equipment => true,
        var other => throw new InputException(
            $"The EDF file is marked '{other}', but this version of the kit reads '{Equipment}'. Update VascNotebooks to open it."),
    };

    /// <summary>Adds the full name and unit, and the length without the padding that fills the last record.</summary>
    public static EdfSignal Describe(EdfSignal stored, Signal signal, long length) => stored with
    {
        Transducer = $"{Escape(signal.Name)} [{Escape(signal.Unit)}]" is { Length: <= FreeTextWidth } full ? full : "",
        Prefilter = Invariant($"{length} samples; {Missing} marks a missing one"),
    };

    public static EdfSignal WithFullNames(EdfSignal stored) => FullNames().Match(stored.Transducer) is { Success: true, Groups: var parts }
        ? stored with { Label = Uri.UnescapeDataString(parts[1].Value), Unit = Uri.UnescapeDataString(parts[2].Value) }
        : stored;

    public static long Length(EdfSignal stored) =>
        long.TryParse(stored.Prefilter.Split(' ')[0], NumberStyles.None, CultureInfo.InvariantCulture, out long length)
            ? length
            : long.MaxValue;

    public static Marker Gap(string label, double startS, double durationS) => new(GapLabel + label, startS, durationS);

    /// <summary>The label and, after a tab, the note.</summary>
    public static string Text(Marker marker) =>
        (marker.Label.Trim().Length > 0 ? OneLine(marker.Label) : "event") + (marker.Note.Length > 0 ? "\t" + OneLine(marker.Note) : "");

    /// <summary>Splits off the notes, and drops the marks of gaps, which the missing samples show.</summary>
    public static IEnumerable<Marker> Restore(IEnumerable<Marker> stored) => stored
        .Where(marker => !marker.Label.StartsWith(GapLabel, StringComparison.Ordinal))
        .Select(marker => marker.Label.Split('\t', 2) is [string label, string note] ? marker with { Label = label, Note = note } : marker);

    private static string OneLine(string text) => new([.. text.Select(c => char.IsControl(c) ? ' ' : c)]);

    private static string Escape(string text) => Unprintable().Replace(text, match => Uri.EscapeDataString(match.Value));

    [GeneratedRegex("^VascNotebooks_[0-9]+$")]
    private static partial Regex AnyVersion();

    [GeneratedRegex(@"([^ -~]|[%\[\]])+")]
    private static partial Regex Unprintable();

    [GeneratedRegex(@"^(.+) \[(.*)\]$")]
    private static partial Regex FullNames();
}
