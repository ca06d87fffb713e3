using System.Collections.Immutable;
using System.Globalization;
using VascNotebooks.Formats.Binary;

namespace VascNotebooks.Formats.Edf;

/// <summary>The header of an EDF, EDF+ or BDF file (Kemp and Olivan, 2003): text fields of fixed width.</summary>
internal sealed class EdfHeader
{
    /// <summary>The size of the header's first part, and of each signal's share of the rest.</summary>
    public const int PartBytes = 256;
    public const int MaxRecordBytes = 1 << 28;
    private const int FirstTwoDigitYear = 1985;
    private static readonly Range RecordingField = 88..168, DateField = 168..176, TimeField = 176..184, SizeField = 184..192,
        ReservedField = 192..236, RecordsField = 236..244, DurationField = 244..252, SignalsField = 252..256;

    private readonly string path;
    private readonly byte[] first;

    public EdfHeader(BinaryFile file)
    {
        (path, first) = (file.Path, file.Read(0, PartBytes));
        int count = first.Length == PartBytes ? Count(first.AsSpan(SignalsField), "number of signals") : 0;
        Bytes = PartBytes * (count + 1);
        if (file.Length < Bytes)
            throw Fault(Invariant($"the file ends after {file.Length} bytes, within the header"));
        Signals = ReadSignals(file.Read(PartBytes, Bytes - PartBytes), count);
        RecordBytes = Signals.Sum(signal => signal.Samples * SampleBytes);
        if (RecordBytes == 0)
            throw Fault("it describes no samples");
        if (!(DurationS is >= 1e-9 and <= 1e9) && Signals.Any(signal => !signal.IsAnnotations))
            throw Fault($"the duration of a data record, {StoredText.Quote(Text(DurationField))}, gives no sampling rate");
    }

    public int Bytes { get; }

    public int RecordBytes { get; }

    public ImmutableArray<EdfSignal> Signals { get; }

    public bool IsBdf => first[0] == byte.MaxValue;

    public int SampleBytes => IsBdf ? 3 : 2;

    public bool IsDiscontinuous => Text(ReservedField) is [_, 'D', 'F', '+', 'D', ..];

    /// <summary>−1 in a file that its recorder never closed; NaN if it cannot be read.</summary>
    public double StatedRecords => Number(first.AsSpan(RecordsField));

    public double StatedBytes => Number(first.AsSpan(SizeField));

    /// <summary>Of one data record.</summary>
    public double DurationS => Number(first.AsSpan(DurationField));

    /// <summary>In EDF+: "Startdate", the date, and codes for the investigation, the investigator and the equipment.</summary>
    public string[] RecordingWords => Text(RecordingField).Split(' ', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Null where the date is withheld or cannot be read.</summary>
    public DateTime? StartTime =>
        RecordingWords is ["Startdate", "X", ..] || Triple(TimeField) is not [< 24 and var h, < 60 and var m, < 60 and var s]
            ? null
            : (LongDate() ?? ShortDate()) + new TimeSpan(h, m, s);

    public static bool Recognises(string path, ReadOnlySpan<byte> head)
    {
        if (head is [byte.MaxValue, .. var rest])
            return rest.StartsWith("BIOSEMI"u8);
        // The version field is a bare 0, which is too little to go by.
        return head[..Math.Min(head.Length, EdfNumber.Width)].TrimEnd(" \0"u8) is [(byte)'0']
            && (InputFile.HasExtension(path, ".edf")
                || (head.Length >= PartBytes && Number(head[SizeField]) == PartBytes * (Number(head[SignalsField]) + 1)));
    }

    // Some writers put their culture's decimal comma. No field may group digits, so a comma is never anything else.
    private static double Number(ReadOnlySpan<byte> field) =>
        double.TryParse(StoredText.Decode(field).Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : double.NaN;

    private string Text(Range field) => StoredText.Decode(first.AsSpan(field));

    private int[] Triple(Range field) => [.. Text(field).Split('.', ':', '-', '/')
        .Select(part => int.TryParse(part.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : int.MaxValue)];

    private DateTime? LongDate() => RecordingWords is ["Startdate", string text, ..]
        && DateTime.TryParseExact(text, "d-MMM-yyyy", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime date) ? date : null;

    private DateTime? ShortDate()
    {
        if (Triple(DateField) is not [>= 1 and var day, >= 1 and <= 12 and var month, < 100 and var twoDigits])
            return null;
        int year = twoDigits + (twoDigits + 1900 < FirstTwoDigitYear ? 2000 : 1900);
        return day <= DateTime.DaysInMonth(year, month) ? new DateTime(year, month, day) : null;
    }

    private int Count(ReadOnlySpan<byte> field, string what) =>
        Number(field) is >= 0 and <= int.MaxValue and var count && double.IsInteger(count)
        && count < Math.Pow(10, field.Length)
            ? (int)count
            : throw Fault($"the {what} {StoredText.Quote(StoredText.Decode(field))} is not a whole number");

    // Each field is stored for all signals before the next field starts.
    private ImmutableArray<EdfSignal> ReadSignals(byte[] bytes, int count)
    {
        var signals = ImmutableArray.CreateBuilder<EdfSignal>(count);
        for (long i = 0, offset = 0; i < count; i++)
        {
            int fieldStart = 0;
            ReadOnlySpan<byte> Next(int width) => bytes.AsSpan((fieldStart += width * count) - width * (count - (int)i), width);
            (string label, string transducer, string unit) =
                (StoredText.Decode(Next(16)), StoredText.Decode(Next(80)), StoredText.Decode(Next(8)));
            signals.Add(new EdfSignal(label, unit, 0)
            {
                Transducer = transducer,
                PhysicalMin = Number(Next(8)),
                PhysicalMax = Number(Next(8)),
                DigitalMin = Number(Next(8)),
                DigitalMax = Number(Next(8)),
                Prefilter = StoredText.Decode(Next(80)),
                Samples = Count(Next(8), "number of samples in a record"),
                Offset = (int)offset,
            });
            if ((offset += (long)signals[^1].Samples * SampleBytes) > MaxRecordBytes)
                throw Fault(Invariant($"a data record would have more than {MaxRecordBytes >> 20} MB"));
        }

        return signals.MoveToImmutable();
    }

    private InputException Fault(string cause) =>
        new($"The EDF header of '{path}' cannot be read: {cause}. Export or copy the file again.");
}
