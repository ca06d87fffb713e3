using VascNotebooks.Numerics;

namespace VascNotebooks.Beats.Detection;

/// <summary>
/// The highest and the lowest wave of a typical complex, and which of them is R. Size alone cannot say, because S is often the larger.
/// But R comes before S, and a normal Q is under a quarter of R: so a first wave of over a third of the second is R, whatever its sign.
/// </summary>
internal sealed record Deflections(Deflections.Wave Up, Deflections.Wave Down)
{
    /// <summary>The time in which a wave rises from the level before it.</summary>
    public const double RiseS = 0.04;

    private const double FirstWaveWeight = 3;

    // Where the chosen side has less than this share of the other's weight, as after a change of lead, the other serves.
    private const double LeastShare = 0.5;

    /// <summary>Above 0 if R points up, and below 0 if it points down.</summary>
    public double Uprightness => WeightOf(Up, Down) - WeightOf(Down, Up);

    /// <param name="reach">How far from the template's middle a wave may lie, in samples.</param>
    /// <param name="rise"><see cref="RiseS"/> in samples.</param>
    public static Deflections Of(Template template, int reach, int rise)
    {
        double[] shape = template.Shape;
        double baseline = Finite.Median(shape);
        int middle = template.Window.Before;
        Wave Extreme(int sign)
        {
            int offset = Enumerable.Range(-reach, 2 * reach + 1).MaxBy(at => sign * shape[middle + at]);
            double height = sign * (shape[middle + offset] - baseline);
            double climb = sign * (shape[middle + offset] - shape[Math.Max(middle + offset - rise, 0)]);
            return new Wave(offset, height, Math.Min(height, climb), IsSummit: Math.Abs(offset) < reach);
        }

        return new Deflections(Extreme(1), Extreme(-1));
    }

    public (int Offset, int Sign) Apex(int sign) => ((sign > 0 ? Up : Down).Offset, sign);

    /// <summary>Whether the complex can be timed on this side.</summary>
    public bool HasWave(int sign)
    {
        (Wave own, Wave other) = sign > 0 ? (Up, Down) : (Down, Up);
        return own.Height >= other.Height || (own.IsSummit && WeightOf(own, other) >= LeastShare * other.Height);
    }

    private static double WeightOf(Wave wave, Wave other) =>
        wave.IsSummit && wave.Offset < other.Offset ? Math.Max(wave.Height, FirstWaveWeight * wave.Rise) : wave.Height;

    /// <param name="Height">From the template's median, which is near the baseline.</param>
    /// <param name="Rise">No more than it stands out from the level before it, which beside a wide complex is not the median.</param>
    internal readonly record struct Wave(int Offset, double Height, double Rise, bool IsSummit);
}
