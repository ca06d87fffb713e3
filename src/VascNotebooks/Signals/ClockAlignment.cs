using System.Collections.Immutable;
using VascNotebooks.Tables;

namespace VascNotebooks.Signals;

/// <summary>One tap or heartbeat, on the clock of each device.</summary>
public sealed record Tap(double FirstS, double SecondS);

/// <summary>A straight line from a second device's clock to the first's, and both recordings on the first's.</summary>
public sealed class ClockAlignment : IReportable
{
    private const double NoticeableResidualMs = 3;
    internal const string TapsLabel = "taps";

    // The taps disturb their channels for about this long before and after a burst.
    private const double DisturbedS = 0.3;
    private readonly double slope;

    /// <summary>By taps.</summary>
    internal ClockAlignment(
        Recording first, Recording second, (string First, string Second) channels, Tap[][] bursts, List<string> warnings)
        : this(first, second, channels, [.. bursts.SelectMany(burst => burst)], line: null, warnings, [.. bursts.Select(burst => new Marker(
            TapsLabel, burst[0].FirstS - DisturbedS, burst[^1].FirstS - burst[0].FirstS + 2 * DisturbedS))])
    { }

    /// <param name="line">Given for heartbeats, whose scatter is the body's. Through taps it is fitted.</param>
    internal ClockAlignment(
        Recording first, Recording second, (string First, string Second) channels, Tap[] events, (double OffsetS, double Slope)? line,
        List<string> warnings, Marker[] bursts)
    {
        (FirstChannel, SecondChannel, Taps, IsByRhythm) = (channels.First, channels.Second, [.. events], line is not null);
        (OffsetS, slope) = line ?? MathNet.Numerics.Fit.Line([.. Taps.Select(tap => tap.SecondS)], [.. Taps.Select(tap => tap.FirstS)]);
        ResidualMs = Math.Sqrt(Taps.Sum(tap => Math.Pow(MissMs(tap), 2)) / (Taps.Length - 2));
        if (ResidualMs > NoticeableResidualMs && !IsByRhythm)
            warnings.Add(
                Invariant($"The taps scatter by {ResidualMs:0.#} ms about the fitted clock. Times across the devices are that uncertain."));
        Warnings = warnings.ToArray();
        Recording = Merge(first, second, bursts);
    }

    /// <summary>Whether heartbeats served in place of taps.</summary>
    public bool IsByRhythm { get; }

    /// <summary>The first clock's time at second 0 of the second recording. It is positive if that device started later.</summary>
    public double OffsetS { get; }

    /// <summary>Positive if the second clock runs fast.</summary>
    public double DriftPpm => 1e6 * (1 / slope - 1);

    /// <summary>The SD of the taps about the line. It does not show a constant delay between the two sensors.</summary>
    public double ResidualMs { get; }

    public ImmutableArray<Tap> Taps { get; }

    /// <summary>The channel of the first recording in which taps or heartbeats were found.</summary>
    public string FirstChannel { get; }

    /// <summary>That of the second, under its name in <see cref="Recording"/>.</summary>
    public string SecondChannel { get; private set; }

    /// <summary>
    /// All channels on the first clock, the second's resampled at their own nominal rates. The bursts are events, and are marked bad in
    /// the tapped channels.
    /// </summary>
    public Recording Recording { get; }

    public IReadOnlyList<string> Warnings { get; }

    public bool IsSimulated => Recording.IsSimulated;

    internal string Methods => IsByRhythm
        ? "A second device's clock was aligned by matching the intervals between heartbeats."
        : "A second device's clock was aligned by a line through two bursts of taps.";

    public double ToFirstClock(double secondS) => OffsetS + slope * secondS;

    /// <summary>The taps.</summary>
    public Table ToTable() => Table.Of(Taps)
        .Add("first_s", tap => tap.FirstS)
        .Add("second_s", tap => tap.SecondS)
        .Add("residual_ms", MissMs)
        .Build();

    public Summary Summarize() => new()
    {
        ["offset_s"] = OffsetS,
        ["drift_ppm"] = DriftPpm,
        ["residual_ms"] = ResidualMs,
        ["by"] = IsByRhythm ? "rhythm" : "taps",
        ["taps"] = IsByRhythm ? 0 : Taps.Length,
        ["beats"] = IsByRhythm ? Taps.Length : 0,
        ["first_channel"] = FirstChannel,
        ["second_channel"] = SecondChannel,
    };

    public override string ToString() => Recording.Name;

    private double MissMs(Tap tap) => 1000 * (tap.FirstS - ToFirstClock(tap.SecondS));

    private Recording Merge(Recording first, Recording second, Marker[] bursts)
    {
        Signal[] moved = [.. second.Signals.Select(signal => OnFirstClock(signal, first[FirstChannel].StartS))];
        IEnumerable<Marker> events = second.Events.Select(e => e with { StartS = ToFirstClock(e.StartS), DurationS = slope * e.DurationS });
        Recording merged = first with
        {
            Signals = [.. first.Signals, .. moved],
            Events = [.. first.Events.Concat(events).Concat(bursts).OrderBy(marker => marker.StartS)],
            Warnings = [.. first.Warnings, .. second.Warnings, .. Warnings],
        };

        // A name that both devices use has been given a number.
        Dictionary<string, string> names = second.Signals.Zip(merged.Signals.Skip(first.Signals.Length)).ToDictionary(
            pair => pair.First.Name, pair => pair.Second.Name);
        SecondChannel = names[SecondChannel];
        return merged
            .Correct(names.SelectMany(name => second[name.Key].Corrections.Select(
                edit => edit with { TimeS = ToFirstClock(edit.TimeS), EndS = ToFirstClock(edit.EndS), Channel = name.Value })))
            .Correct(bursts.SelectMany(burst => new[] { FirstChannel, SecondChannel }.Select(
                channel => Correction.BadSpan(burst.StartS, burst.EndS, channel) with { Note = TapsLabel })));
    }

    // The new samples fall on the first device's grid. Those from before its start are dropped, as times count from there.
    private Signal OnFirstClock(Signal signal, double gridS)
    {
        Signal retimed = Signal.Wrap(
            [.. signal.Samples], signal.RateHz / slope, signal.Name, signal.Unit, ToFirstClock(signal.StartS), signal.IsSimulated);
        double startS = gridS + Math.Ceiling((Math.Max(0, retimed.StartS) - gridS) * signal.RateHz) / signal.RateHz;
        return retimed.ResampleOnto(
            signal.RateHz, startS, (int)Math.Max(0, (retimed.TimeAt(signal.Length - 1) - startS) * signal.RateHz + 1));
    }
}
