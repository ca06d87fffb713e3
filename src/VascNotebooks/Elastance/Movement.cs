using VascNotebooks.Numerics;

namespace VascNotebooks.Elastance;

/// <summary>Finds the beats in which the hold-down force or the stiffness strays from the median beat.</summary>
internal static class Movement
{
    private const double TimesTheUsualMisfit = 5;

    // However alike the other beats are, a misfit is harmless below these shares of the vibration force and of the stiffness …
    private const double HarmlessForce = 0.1, HarmlessStiffness = 0.04;

    // … and breathing or an uneven rhythm explains one below these shares of their swing over the beat.
    private const double NaturalForce = 0.6, NaturalStiffness = 0.25;
    private const int PolishRounds = 2;

    public static IEnumerable<BeatProfile> InForce(BeatProfile[] beats)
    {
        (double[] misfits, double swing) = Misfits(beats, beat => beat.SlowForce);
        double vibration = Finite.Median(beats.Select(beat => beat.Response.Typical.Magnitude * beat.Response.AmplitudeCm));
        double limit = Finite.Max([TimesTheUsualMisfit * Finite.Median(misfits), HarmlessForce * vibration, NaturalForce * swing]);
        return beats.Where((_, i) => misfits[i] > limit);
    }

    public static IEnumerable<BeatProfile> InStiffness(BeatProfile[] beats)
    {
        (double[] misfits, double swing) = Misfits(beats, beat => beat.InPhase);
        double stiffness = Finite.Median(beats.Select(beat => beat.Response.Typical.Magnitude));
        double limit = Finite.Max([TimesTheUsualMisfit * Finite.Median(misfits), HarmlessStiffness * stiffness, NaturalStiffness * swing]);

        // The same sensor noise weighs more where the drive is weaker.
        double noiseDyn = TimesTheUsualMisfit * Finite.Median(misfits.Zip(beats, (misfit, beat) => misfit * beat.Response.AmplitudeCm));
        return beats.Where((beat, i) => misfits[i] > Math.Max(limit, noiseDyn / beat.Response.AmplitudeCm));
    }

    /// <summary>Each beat's RMS residual after a median polish for a level per step and a shape over phase, with its range.</summary>
    private static (double[] Misfits, double Swing) Misfits(BeatProfile[] beats, Func<BeatProfile, double[]> quantity)
    {
        double[][] residuals = Array.ConvertAll(beats, beat => quantity(beat).ToArray());
        double[][][] steps = [.. beats.Zip(residuals).GroupBy(pair => pair.First.Response, pair => pair.Second).Select(Enumerable.ToArray)];
        double swing = 0;
        RemoveLevels(steps);
        for (int round = 0; round < PolishRounds; round++)
        {
            double[] shape =
                [.. Enumerable.Range(0, PhaseAxis.Points).Select(point => Finite.Median(residuals.Select(beat => beat[point])))];
            swing = Math.Max(swing, Finite.Max(shape) - Finite.Min(shape));
            Subtract(residuals, shape);
            RemoveLevels(steps);
        }

        return (Array.ConvertAll(residuals, beat => Math.Sqrt(Finite.Mean(beat.Select(residual => residual * residual)))), swing);
    }

    private static void RemoveLevels(double[][][] steps)
    {
        foreach (double[][] step in steps)
            Subtract(step, [.. Enumerable.Repeat(Finite.Median(step.SelectMany(beat => beat)), PhaseAxis.Points)]);
    }

    private static void Subtract(double[][] beats, double[] curve)
    {
        foreach (double[] beat in beats)
        {
            for (int point = 0; point < beat.Length; point++)
                beat[point] -= curve[point];
        }
    }
}
