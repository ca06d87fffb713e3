using VascNotebooks.Numerics;

namespace VascNotebooks.Transit;

/// <summary>The spread of a beat-to-beat series across (SD1) and along (SD2) the identity line of its Poincaré plot.</summary>
/// <param name="N">The values present.</param>
/// <param name="Pairs">The neighbouring beats that both have a value. SD1 needs two such pairs.</param>
/// <param name="Sd1">RMSSD / √2.</param>
public sealed record Poincare(int N, int Pairs, double Mean, double Sd, double Sd1)
{
    /// <summary>√(2·SD² − SD1²); NaN where a short, alternating series makes that imaginary.</summary>
    public double Sd2 => Math.Sqrt(2 * Sd * Sd - Sd1 * Sd1);

    public double Ratio => Sd2 > 0 ? Sd1 / Sd2 : double.NaN;

    /// <param name="values">One per beat, in order. A NaN is a missing beat, and no difference is taken across it.</param>
    public static Poincare Of(IEnumerable<double> values)
    {
        double[] all = [.. values], present = Finite.Values(all), steps = Finite.Values(all.Skip(1).Select((value, i) => value - all[i]));
        double sd1 = steps.Length < 2 ? double.NaN : Math.Sqrt(steps.Average(step => step * step) / 2);
        return new Poincare(present.Length, steps.Length, Finite.Mean(present), Finite.Sd(present), sd1);
    }
}
