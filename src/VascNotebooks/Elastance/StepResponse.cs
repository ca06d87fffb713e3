using System.Numerics;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;

namespace VascNotebooks.Elastance;

/// <summary>How the wall answers one step of the drive, over time. Ratios are in dyn/cm, with the force's sign as recorded.</summary>
internal sealed class StepResponse
{
    /// <summary>The band that is kept either side of the drive, as a share of its frequency. The pulse lies beyond it.</summary>
    public const double BandShare = 0.475;

    /// <summary>Above this frequency the band grows no wider, so that the steps of a sweep see the cycle equally sharply.</summary>
    public const double WidestBandAtHz = 40;

    private const double ReachInCycles = 6, ReadingsPerCycle = 2.5, ReadingsPerCrest = 1.2;
    private const double StalledShare = 0.5, CrestProbeCycles = 1.0 / 16;

    private readonly Signal force, displacement;
    private readonly int[] centres;
    private readonly double[] timesS, window;
    private readonly Complex[] motion;
    private readonly Lazy<TimeCourse> atPeaks;

    public StepResponse(DriveStep step, Signal force, Signal displacement)
    {
        (Step, this.force, this.displacement) = (step, force, displacement);
        double rateHz = force.RateHz, baseHz = Math.Min(step.FrequencyHz, WidestBandAtHz);
        int reach = (int)(ReachInCycles * rateHz / baseHz);
        int stride = (int)(rateHz / Math.Max(ReadingsPerCycle * baseHz, ReadingsPerCrest * step.FrequencyHz));
        int first = force.FirstIndexFrom(step.StartS) + reach, end = force.FirstIndexFrom(step.EndS) - reach;
        centres = [.. Enumerable.Range(0, Math.Max(0, (end - first) / stride)).Select(i => first + i * stride)];
        timesS = Array.ConvertAll(centres, centre => force.TimeAt(centre));
        window = Demodulator.LowPassWindow(reach, BandShare * baseHz / rateHz);

        var carrier = new Demodulator(window, step.FrequencyHz / rateHz);
        double stalledCm = StalledShare * AmplitudeCm;
        motion = Array.ConvertAll(centres, centre => carrier.At(displacement.Span, centre));
        Complex[] ratio =
            [.. centres.Zip(motion, (centre, x) => x.Magnitude > stalledCm ? carrier.At(force.Span, centre) / x : Complex.NaN)];
        InPhase = new TimeCourse(timesS, Array.ConvertAll(ratio, z => z.Real));
        Quadrature = new TimeCourse(timesS, Array.ConvertAll(ratio, z => z.Imaginary));
        Typical = new Complex(Finite.Median(InPhase.Values), Finite.Median(Quadrature.Values));
        FollowsDrive = Typical.Magnitude > Finite.RobustSd(Quadrature.Values);
        SlowForce = Slow(force);
        atPeaks = new Lazy<TimeCourse>(ReadAtPeaks);
    }

    public DriveStep Step { get; }

    public double AmplitudeCm => Step.AmplitudeMm / ProbeUnits.MillimetresPerCm;

    /// <summary>E − M·ω².</summary>
    public TimeCourse InPhase { get; }

    /// <summary>η·ω.</summary>
    public TimeCourse Quadrature { get; }

    /// <summary>The medians of the two parts.</summary>
    public Complex Typical { get; }

    /// <summary>False when the response is lost in its own scatter, as with a dead sensor or no contact.</summary>
    public bool FollowsDrive { get; }

    /// <summary>Hold-down force and pulse, in dynes.</summary>
    public TimeCourse SlowForce { get; }

    /// <summary>The paper's F_T/D: force over displacement at each displacement peak, both without their slow parts.</summary>
    public TimeCourse AtPeaks => atPeaks.Value;

    /// <summary>The seconds of a span that are far enough from the step's ends to be read.</summary>
    public double Overlap(double fromS, double toS) =>
        timesS.Length == 0 ? 0 : Math.Max(0, Math.Min(toS, timesS[^1]) - Math.Max(fromS, timesS[0]));

    private TimeCourse Slow(Signal signal)
    {
        var lowPass = new Demodulator(window, 0);
        return new TimeCourse(timesS, Array.ConvertAll(centres, centre => lowPass.At(signal.Span, centre).Real));
    }

    private TimeCourse ReadAtPeaks()
    {
        TimeCourse rest = Slow(displacement);
        var crestsS = new List<double>();
        for (int i = 0; i < timesS.Length; i++)
        {
            double crestS = timesS[i] - motion[i].Phase / (Math.Tau * Step.FrequencyHz);
            if (crestsS.Count == 0 || crestS > crestsS[^1] + 0.5 / Step.FrequencyHz)
                crestsS.Add(crestS);
        }

        return new TimeCourse([.. crestsS], [.. crestsS.Select(TruePeakS).Select(peakS => double.IsNaN(InPhase.At(peakS))
            ? double.NaN
            : (Between(force, peakS) - SlowForce.At(peakS)) / (Between(displacement, peakS) - rest.At(peakS)))]);
    }

    /// <summary>Harmonics move the peak off the fundamental's crest, and only at the peak itself is the viscous force zero.</summary>
    private double TruePeakS(double crestS)
    {
        double probeS = CrestProbeCycles / Step.FrequencyHz;
        return crestS + probeS * Parabola.VertexOffset(
            Between(displacement, crestS - probeS), Between(displacement, crestS), Between(displacement, crestS + probeS));
    }

    private static double Between(Signal signal, double timeS) => Resampling.Interpolate(signal.Span, signal.IndexAt(timeS));
}
