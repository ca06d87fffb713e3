using System.Collections.Immutable;
using System.Text;
using System.Text.Unicode;
using VascNotebooks.Formats.Sheets;
using VascNotebooks.Signals;

namespace VascNotebooks.Devices;

/// <summary>What each field of a device's text lines means: which is the clock, and what the channels are called.</summary>
internal sealed class LineLayout
{
    private const double CounterRange = 1L << 32;

    private readonly byte[][] labels;
    private readonly int clockField = -1;
    private readonly double secondsPerTick;

    /// <param name="labels">Of the first lines; empty for a field that goes by position.</param>
    /// <param name="rows">The values of the first lines.</param>
    /// <param name="headings">A name for each field, from its label or a line of labels; empty where there is none.</param>
    public LineLayout(byte[][] labels, double[][] rows, string[] headings, RecordOptions options)
    {
        this.labels = labels;
        int named = Array.FindIndex(headings, IsClockName);
        if (options.Clock is { } unit)
            (clockField, secondsPerTick) = (Math.Max(named, 0), SecondsPer(unit));
        else if (named >= 0 && TickOf(headings[named], [.. rows.Select(row => row[named])], options.RateHz) is { } tick)
            (clockField, secondsPerTick) = (named, tick);
        Channels = NameChannels([.. headings.Where((_, field) => field != clockField)], options.Channels);
    }

    public ImmutableArray<DeviceChannel> Channels { get; }

    /// <summary>Arduino's micros() and millis() are 32-bit counters.</summary>
    public double ClockWrapS => clockField >= 0 && secondsPerTick < 1 ? CounterRange * secondsPerTick : double.PositiveInfinity;

    public static double SecondsPer(ClockUnit unit) => unit switch
    {
        ClockUnit.Us => 1e-6,
        ClockUnit.Ms => 1e-3,
        _ => 1,
    };

    /// <summary>The names in a line of labels alone; null if it cannot be one for data lines like <paramref name="dataLine"/>.</summary>
    public static string[]? HeadingsIn(string line, byte[] dataLine, int fields)
    {
        const StringSplitOptions Tidy = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;
        string[] names = line.TrimStart('#').Split([',', '\t', ':'], Tidy);
        if (names.Length == fields && (fields > 1 || line.EndsWith(':')))
            return names;

        // Words with spaces between them are as likely a greeting, so one must be a name that we know.
        names = line.TrimStart('#').Split(' ', Tidy);
        bool isSpaced = !dataLine.AsSpan().ContainsAny(",\t"u8);
        return names.Length == fields && isSpaced && names.Any(IsKnownName) ? names : null;
    }

    /// <summary>Puts a line's values in the order of <see cref="Channels"/>. False if its fields are not those of this layout.</summary>
    public bool TryArrange(ReadOnlySpan<byte> line, LineFields fields, double[] values, out double clockS)
    {
        clockS = double.NaN;
        if (fields.Count != labels.Length)
            return false;
        for (int field = 0, channel = 0; field < labels.Length; field++)
        {
            int place = PlaceOf(field, line, fields);
            if (place < 0)
                return false;
            if (field == clockField)
                clockS = fields.Values[place] * secondsPerTick;
            else
                values[channel++] = fields.Values[place];
        }

        return clockField < 0 || !double.IsNaN(clockS);
    }

    public static string Text(ReadOnlySpan<byte> bytes) =>
        string.Concat((Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes).Where(c => !char.IsControl(c) || c == '\t'));

    private static bool IsKnownName(string name) =>
        IsClockName(name) || Enum.GetValues<ChannelKind>().Any(kind => ChannelNames.IsOfKind(name, kind));

    private static bool IsClockName(string heading) =>
        Headings.IsTime(heading) || Headings.Names(heading, "t") || Headings.Names(heading, "clock")
        || (Headings.Key(heading) is { Length: > 1 } key && Headings.SecondsPer(key) <= 1);

    // A field called just "time" has the unit that agrees with the stated rate, if one does.
    private static double? TickOf(string heading, double[] ticks, double? rateHz)
    {
        double step = (ticks[^1] - ticks[0]) / (ticks.Length - 1);
        return Headings.SecondsPerUnit(heading)
            ?? Enum.GetValues<ClockUnit>().Select(unit => (double?)SecondsPer(unit))
                .FirstOrDefault(tick => step * tick * rateHz is > 0.5 and < 2);
    }

    private static ImmutableArray<DeviceChannel> NameChannels(string[] headings, ImmutableArray<string> given)
    {
        if (headings.Length == 0)
            throw new InputException("The lines hold a clock and nothing else. Print at least one value after it, or leave out --clock.");
        if (!given.IsEmpty && given.Length != headings.Length)
        {
            throw new InputException(Invariant(
                $"--channels names {given.Length} channels ({string.Join(", ", given)}), but the lines hold {headings.Length}. ") +
                "Give one name for each value, and none for the clock.");
        }

        IEnumerable<string> names = given.IsEmpty ? headings : given;
        return [.. names.Select((name, index) => DeviceChannel.Parse(name.Length > 0 ? name : Invariant($"ch{index + 1}")))];
    }

    private int PlaceOf(int field, ReadOnlySpan<byte> line, LineFields fields)
    {
        if (line[fields.LabelAt(field)].SequenceEqual(labels[field]))
            return field;
        for (int place = 0; place < fields.Count && labels[field].Length > 0; place++)
        {
            if (line[fields.LabelAt(place)].SequenceEqual(labels[field]))
                return place;
        }

        return -1;
    }
}
