using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using VascNotebooks.Signals;

namespace VascNotebooks.Formats.Edf;

/// <summary>
/// Writes continuous EDF+. Each channel's own range is spread over the 16 bits, so nothing is clipped. Gaps are marked and not cut out,
/// because common readers join the records of a discontinuous file without a word.
/// </summary>
internal static class EdfWriter
{
    private const int LabelWidth = 16, MaxSignals = 9998;
    private const double MaxMagnitude = 1e90, MinRange = 1e-90;

    public static void Write(Recording recording, string path)
    {
        if (recording.Signals.Length is 0 or > MaxSignals)
            throw new InputException(
                Invariant($"An EDF+ export needs 1 to {MaxSignals} channels, but '{recording.Name}' has {recording.Signals.Length}."));
        var grid = new EdfGrid(recording.Signals);
        EdfSignal[] stored =
            [.. recording.Signals.Select(signal => EdfExtension.Describe(Calibrate(signal, grid), signal, grid.Length(signal)))];

        DateTime? start = recording.StartTime?.AddSeconds(grid.OriginS);
        double fractionS = (double)((start?.Ticks ?? 0) % TimeSpan.TicksPerSecond) / TimeSpan.TicksPerSecond;
        IEnumerable<Marker> events = recording.Events.Select(marker => marker with { StartS = marker.StartS - grid.OriginS })
            .Concat(recording.Signals.SelectMany((signal, i) => Gaps(signal, stored[i].Label, grid)));
        var annotations = new EdfAnnotationSignal(events, grid, fractionS);

        AtomicFile.Write(path, stream =>
        {
            var annotationSignal = new EdfSignal(EdfSignal.AnnotationLabel, "", annotations.Bytes / sizeof(short));
            stream.Write(Header(recording, start, grid, [.. stored, annotationSignal]));
            var buffer = new byte[sizeof(short) * stored.Max(signal => signal.Samples)];
            for (long record = 0; record < grid.Records; record++)
            {
                foreach ((Signal signal, EdfSignal scale) in recording.Signals.Zip(stored))
                    stream.Write(Quantise(signal, scale, record * scale.Samples - grid.Lead(signal), buffer));
                stream.Write(annotations.Of(record));
            }
        });
    }

    private static EdfSignal Calibrate(Signal signal, EdfGrid grid)
    {
        (double min, double max) = Range(signal.Span);
        if (Math.Max(-min, max) > MaxMagnitude)
            throw new InputException(
                Invariant($"'{signal.Name}' runs from {min} to {max}, which EDF+ cannot hold. Save as .csv or .parquet."));

        // The lowest stored value marks a missing sample, so the range starts a little below the data.
        double range = max - min > MinRange ? max - min : Math.Abs(max) > MinRange ? Math.Abs(max) : 1;
        double margin = Math.Max(range / short.MaxValue, Math.Abs(min) * 1e-12);
        string label = Ascii(signal.Name, LabelWidth), unit = signal.Unit.Replace("microsiemens", "uS", StringComparison.OrdinalIgnoreCase);
        bool isReserved = label.EndsWith("DF Annotations", StringComparison.Ordinal);
        return new EdfSignal(isReserved ? "Annotations" : label, Ascii(unit, EdfNumber.Width), grid.Samples(signal))
        {
            PhysicalMin = EdfNumber.RoundOutward(min - margin, -1),
            PhysicalMax = EdfNumber.RoundOutward(Math.Abs(max) < MinRange ? Math.Max(Math.Sign(max), 0) * MinRange : max, 1),
        };
    }

    private static (double Min, double Max) Range(ReadOnlySpan<double> samples)
    {
        (double min, double max) = (double.NaN, double.NaN);
        foreach (double sample in samples)
            (min, max) = (double.MinNumber(min, sample), double.MaxNumber(max, sample));
        return double.IsNaN(min) ? (0, 0) : (min, max);
    }

    private static IEnumerable<Marker> Gaps(Signal signal, string label, EdfGrid grid)
    {
        long lead = grid.Lead(signal), gapStart = 0, end = grid.Records * grid.Samples(signal);
        foreach ((long first, long count) in signal.Runs().Select(run => (lead + run.Start, (long)run.Length)).Append((end, 0)))
        {
            if (first > gapStart)
                yield return EdfExtension.Gap(label, gapStart / signal.RateHz, (first - gapStart) / signal.RateHz);
            gapStart = first + count;
        }
    }

    private static ReadOnlySpan<byte> Quantise(Signal signal, EdfSignal scale, long first, Span<byte> buffer)
    {
        for (int i = 0; i < scale.Samples; i++)
        {
            double value = first + i >= 0 && first + i < signal.Length ? signal[(int)(first + i)] : double.NaN;
            int digital = double.IsNaN(value) ? EdfExtension.Missing : Math.Max(scale.ToDigital(value), EdfExtension.Missing + 1);
            BinaryPrimitives.WriteInt16LittleEndian(buffer[(sizeof(short) * i)..], checked((short)digital));
        }

        return buffer[..(sizeof(short) * scale.Samples)];
    }

    private static byte[] Header(Recording recording, DateTime? start, EdfGrid grid, EdfSignal[] signals)
    {
        var text = new StringBuilder();
        void Add(int width, string field) => text.Append(field.PadRight(width));
        void AddEach(int width, Func<EdfSignal, string> field) => Array.ForEach(signals, signal => Add(width, field(signal)));
        string date = start?.ToString("dd-MMM-yyyy", CultureInfo.InvariantCulture).ToUpperInvariant() ?? "X";
        string origin = recording.IsSimulated ? EdfExtension.Simulated : "X";

        Add(8, "0");
        Add(80, $"X X X {origin}");
        Add(80, $"Startdate {date} {origin} X {EdfExtension.Equipment}");
        Add(16, start?.ToString("dd.MM.yyHH.mm.ss", CultureInfo.InvariantCulture) ?? "01.01.8500.00.00");
        Add(8, EdfNumber.Format(EdfHeader.PartBytes * (signals.Length + 1)));
        Add(44, "EDF+C");
        Add(8, EdfNumber.Format(grid.Records));
        Add(8, EdfNumber.Format(grid.DurationS));
        Add(4, EdfNumber.Format(signals.Length));
        AddEach(LabelWidth, signal => signal.Label);
        AddEach(80, signal => signal.Transducer);
        AddEach(8, signal => signal.Unit);
        AddEach(8, signal => EdfNumber.Format(signal.PhysicalMin));
        AddEach(8, signal => EdfNumber.Format(signal.PhysicalMax));
        AddEach(8, signal => EdfNumber.Format(signal.DigitalMin));
        AddEach(8, signal => EdfNumber.Format(signal.DigitalMax));
        AddEach(80, signal => signal.Prefilter);
        AddEach(8, signal => EdfNumber.Format(signal.Samples));
        AddEach(32, _ => "");
        return Encoding.ASCII.GetBytes(text.ToString());
    }

    private static string Ascii(string text, int width) => new([.. text
        .Replace('µ', 'u').Replace('μ', 'u').Replace('²', '2').Replace("°", "deg", StringComparison.Ordinal)
        .Replace("Ω", "Ohm", StringComparison.Ordinal)
        .Select(c => c is >= ' ' and <= '~' ? c : '_')
        .Take(width)]);
}
