using VascNotebooks.Numerics;

namespace VascNotebooks.Elastance;

/// <summary>Finds the beats in which the hold-down force or the stiffness strays from the median beat.</summary>
internal static class Movement
{
    private const double TimesTheUsualMisfit = 5;

    // However alike the other beats are, a misfit below these shares of the vibration force and of the stiffness does no harm.
    private const double HarmlessForce = 0.1, HarmlessStiffness = 0.04;
    private const int PolishRounds = 2;

    public static HashSet<BeatProfile> Find(BeatProfile[] beats)
    {
        double stiffness = Finite.Median(beats.Select(beat => beat.Response.Typical.Magnitude));
        double[] amplitudesCm = Array.ConvertAll(beats, beat => beat.Response.Step.AmplitudeMm / ProbeUnits.MillimetresPerCm);
        double[] inForce = Misfits(beats, beat => beat.SlowForce), inStiffness = Misfits(beats, beat => beat.InPhase);
        double forceLimit = Math.Max(TimesTheUsualMisfit * Finite.Median(inForce), HarmlessForce * stiffness * Finite.Median(amplitudesCm));
        double stiffnessLimit = Math.Max(TimesTheUsualMisfit * Finite.Median(inStiffness), HarmlessStiffness * stiffness);

        // The same sensor noise weighs more where the drive is weaker.
        double noiseLimitDyn = TimesTheUsualMisfit * Finite.Median(inStiffness.Zip(amplitudesCm, (misfit, cm) => misfit * cm));
        return [.. beats.Where((_, i) => inForce[i] > forceLimit || inStiffness[i] > Math.Max(stiffnessLimit, noiseLimitDyn / amplitudesCm[i]))];
    }

    /// <summary>Each beat's RMS residual after a median polish for a level per step and a shape over phase.</summary>
    private static double[] Misfits(BeatProfile[] beats, Func<BeatProfile, double[]> quantity)
    {
        double[][] residuals = Array.ConvertAll(beats, beat => quantity(beat).ToArray());
        double[][][] steps = [.. beats.Zip(residuals).GroupBy(pair => pair.First.Response, pair => pair.Second).Select(step => step.ToArray())];
        RemoveLevels();
        for (int round = 0; round < PolishRounds; round++)
        {
            double[] shape = [.. Enumerable.Range(0, PhaseAxis.Points).Select(point => Finite.Median(residuals.Select(beat => beat[point])))];
            Subtract(residuals, shape);
            RemoveLevels();
        }

        return Array.ConvertAll(residuals, beat => Math.Sqrt(Finite.Mean(beat.Select(residual => residual * residual))));

        void RemoveLevels()
        {
            foreach (double[][] step in steps)
                Subtract(step, [.. Enumerable.Repeat(Finite.Median(step.SelectMany(beat => beat)), PhaseAxis.Points)]);
        }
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
