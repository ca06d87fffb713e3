using System.Collections.Immutable;
using VascNotebooks.Signals;

namespace VascNotebooks.Formats.Edf;

/// <summary>
/// Fits signals to EDF's data records. All signals start together, and a rate is a whole number of samples over a record duration
/// that is written in eight characters.
/// </summary>
internal sealed class EdfGrid
{
    private const int AdvisedRecordBytes = 61_440, MaxRecordBytes = 10 << 20, AnnotationAllowance = 256;
    private const int MaxSlowestSamples = 30_000, MaxRecords = 99_999_999;

    // In samples: the most that rounding a rate or a start may move any sample, and a shift too small to matter.
    private const double MaxShift = 0.05, NegligibleShift = 1e-5;
    private const double ExactRate = 1e-11;
    private readonly ImmutableArray<Signal> signals;
    private readonly Signal slowest;
    private readonly double bytesPerS;

    public EdfGrid(ImmutableArray<Signal> channels)
    {
        signals = [.. channels.DistinctBy(signal => (signal.RateHz, signal.StartS, signal.Length))];
        (slowest, bytesPerS) = (signals.MinBy(signal => signal.RateHz)!, channels.Sum(signal => sizeof(short) * signal.RateHz));
        OriginS = FindOrigin();
        DurationS = Candidates()
            .Where(durationS => Drift(durationS) <= MaxShift && RecordsOf(durationS) <= MaxRecords)
            .OrderBy(durationS => bytesPerS * durationS + AnnotationAllowance > AdvisedRecordBytes)
            .ThenBy(durationS => signals.All(signal => RateError(signal, durationS) < ExactRate)
                ? 0
                : Math.Max(Drift(durationS), NegligibleShift))
            .ThenBy(durationS => durationS is < 0.1 or > 10 || signals.Any(signal => Length(signal) % Samples(signal, durationS) != 0))
            .ThenBy(durationS => Math.Abs(Math.Log(durationS)))
            .FirstOrDefault();
        if (DurationS == 0)
            throw Unfit("rates", signal => Invariant($"{signal.RateHz} Hz"));
        Records = RecordsOf(DurationS);
    }

    /// <summary>The time in the recording at which the file starts.</summary>
    public double OriginS { get; }

    /// <summary>Of one record.</summary>
    public double DurationS { get; }

    public long Records { get; }

    /// <summary>The samples of a signal in one record.</summary>
    public int Samples(Signal signal) => Samples(signal, DurationS);

    /// <summary>The missing samples that come before a signal's first.</summary>
    public long Lead(Signal signal) => (long)Math.Round(-signal.IndexAt(OriginS));

    /// <summary>From the file's start to the signal's end, in samples.</summary>
    public long Length(Signal signal) => Lead(signal) + signal.Length;

    private static int Samples(Signal signal, double durationS) => (int)Math.Max(Math.Round(signal.RateHz * durationS), 1);

    private static double RateError(Signal signal, double durationS) =>
        Math.Abs(Samples(signal, durationS) / durationS / signal.RateHz - 1);

    private double Drift(double durationS) => signals.Max(signal => RateError(signal, durationS) * Length(signal));

    private long RecordsOf(double durationS) => Math.Max(signals.Max(signal => (Length(signal) - 1) / Samples(signal, durationS) + 1), 1);

    private IEnumerable<double> Candidates() => Enumerable.Range(1, MaxSlowestSamples)
        .Select(samples => samples / slowest.RateHz)
        .TakeWhile(durationS => durationS < 1e7 && bytesPerS * durationS <= MaxRecordBytes)
        .Select(durationS => Math.Round(durationS, Math.Max(EdfNumber.Width - 2 - (int)Math.Log10(Math.Max(durationS, 1)), 0)))
        .Where(durationS => durationS > 0);

    /// <summary>The latest time, not after any signal's start, at which every signal has or would have a sample.</summary>
    private double FindOrigin()
    {
        double first = Math.Floor(slowest.IndexAt(signals.Min(signal => signal.StartS)) + ExactRate);
        bool IsOnEveryGrid(double timeS) => signals.All(signal => Math.Abs(Math.IEEERemainder(signal.IndexAt(timeS), 1)) <= MaxShift);
        return Enumerable.Range(0, 1000).Select(back => slowest.TimeAt(first - back)).Where(IsOnEveryGrid).Cast<double?>().FirstOrDefault()
            ?? throw Unfit("start times", signal => Invariant($"{signal.StartS} s"));
    }

    private InputException Unfit(string what, Func<Signal, string> describe) => new(
        $"EDF+ cannot hold these {what} together without moving samples: {string.Join(", ", signals.Select(describe).Distinct())}. " +
        "Resample the channels to one rate, or save as .csv or .parquet.");
}
