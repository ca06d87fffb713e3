using VascNotebooks.Beats;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;
using VascNotebooks.Statistics;

namespace VascNotebooks.Elastance;

/// <param name="Fault">Why the detector doubts either end of the cycle, or null.</param>
internal readonly record struct Cycle(ProbeRecord Record, double StartS, double DurationS, string? Fault)
{
    public double EndS => StartS + DurationS;
}

internal static class CardiacCycles
{
    private const double PulseBandShare = 0.35, ClearCorrelation = 0.3;
    private const int PulseFilterOrder = 6;

    /// <summary>R peaks if every recording has them, and otherwise pulse feet throughout, since the two start a cycle at different times.</summary>
    /// <param name="sign">1 or −1, by which the force is multiplied.</param>
    public static (CycleSource Source, Cycle[] Cycles) Find(ProbeRecord[] records, int sign)
    {
        Cycle[][] byEcg = Array.ConvertAll(records, FromEcg);
        return byEcg.All(cycles => cycles.Any(cycle => cycle.Fault is null))
            ? (CycleSource.RPeak, [.. byEcg.SelectMany(cycles => cycles)])
            : (CycleSource.PulseFoot, [.. records.SelectMany(record => FromPulse(record, sign))]);
    }

    private static Cycle[] FromEcg(ProbeRecord record) => record.Ecg is null
        ? []
        : Between(record, [.. RPeaks.Find(record.Ecg).Beats.Select(beat => (beat.TimeS, beat.IntervalS, beat.Reason))], "R peak");

    private static Cycle[] FromPulse(ProbeRecord record, int sign)
    {
        PulseSeries pulses = Pulses.Find(Pulse(record), new BeatOptions { Polarity = PulsePolarity(record, sign) });
        return Between(record, [.. pulses.Pulses.Select(pulse => (pulse.FootS, pulse.IntervalS, pulse.Reason))], "pulse");
    }

    private static Cycle[] Between(ProbeRecord record, (double TimeS, double IntervalS, string? Reason)[] marks, string mark) =>
    [
        .. marks.Zip(marks.Skip(1)).Where(pair => double.IsFinite(pair.Second.IntervalS)).Select(pair => new Cycle(
            record,
            pair.First.TimeS,
            pair.Second.TimeS - pair.First.TimeS,
            (pair.First.Reason ?? pair.Second.Reason) is { } reason ? $"{mark}: {reason}" : null)),
    ];

    /// <summary>Most of the vibration is subtracted before filtering, or each jump in the drive's phase would look like a pulse.</summary>
    private static Signal Pulse(ProbeRecord record)
    {
        double stiffness = Finite.Median(record.Responses.Select(response => response.Typical.Real));
        double lowestHz = Math.Min(record.Responses.Min(response => response.Step.FrequencyHz), StepResponse.WidestBandAtHz);
        return record.Force.WithSamples([.. record.Force.Samples.Zip(record.Displacement.Samples, (force, x) => force - stiffness * x)])
            .LowPass(PulseBandShare * lowestHz, PulseFilterOrder);
    }

    /// <summary>The wall is stiffest in systole, which tells which way up the pulse is whatever its shape.</summary>
    private static Polarity PulsePolarity(ProbeRecord record, int sign)
    {
        double together = sign * Finite.Median(record.Responses.Select(response =>
            Stats.Regress(Changes(response.InPhase), Changes(response.SlowForce)).R));
        return together > ClearCorrelation ? Polarity.Upright : together < -ClearCorrelation ? Polarity.Inverted : Polarity.Auto;

        // Over about a tenth of a second, which leaves out drift and keeps the upstroke.
        static IEnumerable<double> Changes(TimeCourse course) => course.Values.Skip(10).Zip(course.Values, (after, before) => after - before);
    }
}
