namespace VascNotebooks.Elastance;

/// <summary>
/// Maps cardiac phase to time. Systole lengthens less than the cycle does, so the first part of a beat is stretched by only a power of
/// its length, and the rest takes up the difference.
/// </summary>
/// <param name="Stretch">That power: 0 keeps systole's timing in seconds, and 1 stretches the whole beat evenly.</param>
internal readonly record struct PhaseAxis(double TypicalCycleS, double Stretch)
{
    /// <summary>Phases 0, 0.01 … 1.</summary>
    public const int Points = 101;

    private const double SystolicPart = 0.6;

    public static double Phase(int point) => point / (Points - 1.0);

    /// <summary>Linear between values at even phases from 0 to 1.</summary>
    public static double ValueAt(double[] curve, double phase)
    {
        int point = Math.Min((int)(phase * (curve.Length - 1)), curve.Length - 2);
        return double.Lerp(curve[point], curve[point + 1], phase * (curve.Length - 1) - point);
    }

    public double TimeS(Cycle cycle, double phase)
    {
        double systoleS = SystolicPart * TypicalCycleS * Math.Pow(cycle.DurationS / TypicalCycleS, Stretch);
        return cycle.StartS + (phase <= SystolicPart
            ? systoleS * phase / SystolicPart
            : double.Lerp(systoleS, cycle.DurationS, (phase - SystolicPart) / (1 - SystolicPart)));
    }
}

/// <summary>One beat's response by cardiac phase, with the force's sign put right. Phases outside the step are NaN.</summary>
/// <param name="frequencyHz">Shared by all steps of one frequency.</param>
internal sealed class BeatProfile(Cycle cycle, StepResponse response, double frequencyHz, int sign, PhaseAxis axis)
{
    private readonly double[] timesS =
        [.. Enumerable.Range(0, PhaseAxis.Points).Select(point => axis.TimeS(cycle, PhaseAxis.Phase(point)))];

    public Cycle Cycle => cycle;

    public StepResponse Response => response;

    public PhaseAxis Axis => axis;

    public double FrequencyHz => frequencyHz;

    public double Omega => Math.Tau * frequencyHz;

    public double[] InPhase => field ??= Sample(response.InPhase);

    public double[] Quadrature => field ??= Sample(response.Quadrature);

    public double[] AtPeaks => field ??= Sample(response.AtPeaks);

    public double[] SlowForce => field ??= Sample(response.SlowForce);

    /// <summary>The share of the cycle that was measured.</summary>
    public double Coverage => (double)InPhase.Count(double.IsFinite) / PhaseAxis.Points;

    public BeatProfile Stretched(double stretch) => new(cycle, response, frequencyHz, sign, axis with { Stretch = stretch });

    private double[] Sample(TimeCourse course) => Array.ConvertAll(timesS, timeS => sign * course.At(timeS));
}
