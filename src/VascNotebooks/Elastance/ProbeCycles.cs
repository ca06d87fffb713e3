using VascNotebooks.Beats;
using VascNotebooks.Beats.Detection;
using VascNotebooks.Cycles;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;
using VascNotebooks.Statistics;

namespace VascNotebooks.Elastance;

/// <param name="Fault">Why the detector doubts the cycle, or null. A stretch without beats is one doubted cycle.</param>
internal readonly record struct Cycle(ProbeRecord Record, double StartS, double DurationS, string? Fault)
{
    public double EndS => StartS + DurationS;

    /// <summary>The corrections that took effect on its recording's beats.</summary>
    public IReadOnlyList<AppliedEdit> Edits { get; init; } = [];
}

internal static class ProbeCycles
{
    private const double PulseBandShare = 0.35, ClearCorrelation = 0.3, LeastPulseToNoise = 2;
    private const double StiffnessRateHz = 100, StiffnessBandHz = 6;
    private const int PulseFilterOrder = 6, ReadingsPerUpstroke = 10;

    // Shares of the vibration that sound cycles cover: enough to look no further, and too little to believe that they are heartbeats.
    private const double AmpleShare = 0.8, DoubtfulShare = 0.4;

    /// <summary>One source serves all recordings, since each starts the cycle at a different time.</summary>
    /// <param name="sign">1 or −1, by which the force is multiplied.</param>
    public static (CycleSource Source, Cycle[] Cycles) Find(ProbeRecord[] records, int sign)
    {
        var tried = new List<(CycleSource Source, Cycle[] Cycles, double Share)>();
        foreach (CycleSource source in Enum.GetValues<CycleSource>().Where(source => records.All(record => Offers(record, source))))
        {
            Cycle[] cycles = [.. records.SelectMany(record => Find(record, source, sign))];
            double share = SoundShare(records, cycles);
            if (share >= (source == CycleSource.RPeak ? DoubtfulShare : AmpleShare))
                return (source, cycles);
            tried.Add((source, cycles, share));
        }

        var best = tried.MaxBy(attempt => attempt.Share);
        return best.Share >= DoubtfulShare || best.Source == CycleSource.RPeak
            ? (best.Source, best.Cycles)
            : (best.Source, Array.ConvertAll(best.Cycles, cycle => cycle with { Fault = cycle.Fault ?? "pulse: too few are clear" }));
    }

    private static bool Offers(ProbeRecord record, CycleSource source) => source switch
    {
        CycleSource.RPeak => record.Ecg is not null,

        // Noise moves both parts of the response alike, and a pulse only the one in phase.
        CycleSource.StiffnessFoot => Finite.Median(record.Responses.Select(step =>
            Finite.Sd(step.InPhase.Values) / Finite.Sd(step.Quadrature.Values))) > LeastPulseToNoise,
        _ => true,
    };

    private static double SoundShare(ProbeRecord[] records, Cycle[] cycles) =>
        cycles.Where(cycle => cycle.Fault is null).Sum(cycle => cycle.Record.Responses.Sum(step => step.Overlap(cycle.StartS, cycle.EndS)))
        / records.SelectMany(record => record.Responses).Sum(step => step.Overlap(double.MinValue, double.MaxValue));

    private static Cycle[] Find(ProbeRecord record, CycleSource source, int sign)
    {
        (CycleSignals signals, Polarity polarity) = source switch
        {
            CycleSource.RPeak => (new CycleSignals(record.Ecg, null, []), Polarity.Auto),
            CycleSource.PulseFoot => (new CycleSignals(null, null, [PulseInForce(record)]), PulsePolarity(record, sign)),
            _ => (new CycleSignals(null, null, [PulseInStiffness(record, sign)]), Polarity.Upright),
        };
        BeatTrain found = CardiacCycles.Find(new Recording(signals.All), signals, new() { PpgPolarity = polarity }).Heartbeats;
        List<Mark> beats = found.Marks;
        string mark = source == CycleSource.RPeak ? "R peak" : "pulse";
        return [.. beats.Zip(beats.Skip(1), (start, end) => new Cycle(
            record,
            start.TimeS,
            end.TimeS - start.TimeS,
            (start.Reason ?? end.Reason) is { } reason ? $"{mark}: {reason}" : double.IsNaN(end.IntervalS) ? $"{mark}: unusable stretch"
                : null)
        { Edits = found.Provenance.Edits })];
    }

    /// <summary>Most of the vibration is subtracted before filtering, or each jump in the drive's phase would look like a pulse.</summary>
    private static Signal PulseInForce(ProbeRecord record)
    {
        double stiffness = Finite.Median(record.Responses.Select(response => response.Typical.Real));
        double lowestHz = Math.Min(record.Responses.Min(response => response.Step.FrequencyHz), StepResponse.WidestBandAtHz);
        double[] rest = [.. record.Force.Samples.Zip(record.Displacement.Samples, (force, x) => force - stiffness * x)];
        return record.Force.WithSamples(rest).LowPass(PulseBandShare * lowestHz, PulseFilterOrder);
    }

    /// <summary>Missing between the steps.</summary>
    private static Signal PulseInStiffness(ProbeRecord record, int sign)
    {
        double[] samples = new double[(int)(record.Force.DurationS * StiffnessRateHz)];
        Array.Fill(samples, double.NaN);
        Signal pulse = record.Force.WithSamples(samples, StiffnessRateHz);
        foreach (StepResponse response in record.Responses)
        {
            for (int i = pulse.FirstIndexFrom(response.Step.StartS); i < pulse.FirstIndexFrom(response.Step.EndS); i++)
                samples[i] = sign * (response.InPhase.At(pulse.TimeAt(i)) - response.Typical.Real);
        }

        return pulse.LowPass(StiffnessBandHz);
    }

    /// <summary>The wall is stiffest in systole, which tells which way up the pulse is whatever its shape.</summary>
    private static Polarity PulsePolarity(ProbeRecord record, int sign)
    {
        double together = sign * Finite.Median(record.Responses.Select(response =>
            Stat.Regress(Changes(response.InPhase), Changes(response.SlowForce)).R));
        return together > ClearCorrelation ? Polarity.Upright : together < -ClearCorrelation ? Polarity.Inverted : Polarity.Auto;

        static IEnumerable<double> Changes(TimeCourse course) =>
            course.Values.Skip(ReadingsPerUpstroke).Zip(course.Values, (after, before) => after - before);
    }
}
