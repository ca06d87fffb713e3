namespace VascNotebooks.Elastance;

/// <summary>Least squares for stiffness(beat, phase) = E(phase) − M·ω², with one mass for all phases.</summary>
internal sealed class InertiaFit
{
    private readonly BeatProfile[] beats;
    private readonly Func<BeatProfile, double[]> stiffness;

    public InertiaFit(BeatProfile[] beats, Func<BeatProfile, double[]> stiffness, double? knownMassG = null)
    {
        (this.beats, this.stiffness) = (beats, stiffness);
        double[] mean = MeanByPhase((beat, point) => stiffness(beat)[point]);
        double[] meanOmega2 = MeanByPhase((beat, _) => beat.Omega * beat.Omega);
        MassG = knownMassG ?? FitMass(mean, meanOmega2);
        Elastance = [.. mean.Zip(meanOmega2, (value, omega2) => value + UsedMassG * omega2)];
    }

    /// <summary>NaN with one frequency.</summary>
    public double MassG { get; }

    /// <summary>In dyn/cm at each point of the <see cref="PhaseAxis"/>. Without a mass, it is E − M·ω².</summary>
    public double[] Elastance { get; }

    private double UsedMassG => double.IsNaN(MassG) ? 0 : MassG;

    public IEnumerable<double> Residuals(BeatProfile beat) =>
        stiffness(beat).Select((value, point) => value + UsedMassG * beat.Omega * beat.Omega - Elastance[point]).Where(double.IsFinite);

    public double MeanSquaredResidual() => beats.SelectMany(Residuals).Select(residual => residual * residual).DefaultIfEmpty().Average();

    private double[] MeanByPhase(Func<BeatProfile, int, double> value)
    {
        double[] sums = new double[PhaseAxis.Points], counts = new double[PhaseAxis.Points];
        ForEachReading((beat, point) =>
        {
            sums[point] += value(beat, point);
            counts[point]++;
        });
        return [.. sums.Zip(counts, (sum, count) => sum / count)];
    }

    private double FitMass(double[] mean, double[] meanOmega2)
    {
        double product = 0, spread = 0;
        ForEachReading((beat, point) =>
        {
            double omega2 = beat.Omega * beat.Omega - meanOmega2[point];
            product += omega2 * (stiffness(beat)[point] - mean[point]);
            spread += omega2 * omega2;
        });

        // Two frequencies differ in ω² by hundreds, so a spread below 1 is rounding.
        return spread > 1 ? -product / spread : double.NaN;
    }

    private void ForEachReading(Action<BeatProfile, int> visit)
    {
        foreach (BeatProfile beat in beats)
        {
            double[] values = stiffness(beat);
            for (int point = 0; point < values.Length; point++)
            {
                if (!double.IsNaN(values[point]))
                    visit(beat, point);
            }
        }
    }
}
