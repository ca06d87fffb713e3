namespace VascNotebooks.Numerics;

/// <summary>SplitMix64. Unlike <see cref="Random"/>, its sequence is fixed for good, and neighbouring seeds are unrelated.</summary>
internal sealed class SeededRandom(long seed)
{
    private const ulong Increment = 0x9E3779B97F4A7C15;
    private readonly ulong origin = Mix((ulong)seed);
    private ulong draws;
    private double spareNormal = double.NaN;

    /// <summary>An independent generator for one subject, channel or replicate. It does not depend on the draws made so far.</summary>
    public SeededRandom Fork(int stream) => new((long)(origin ^ Mix(~(ulong)stream)));

    /// <summary>Uniform on [least, most).</summary>
    public double Uniform(double least = 0, double most = 1) =>
        least + (most - least) * ((Mix(origin + ++draws * Increment) >> 11) * (1.0 / (1UL << 53)));

    /// <summary>Uniform on 0 … count − 1.</summary>
    public int Index(int count) => (int)Uniform(0, count);

    public double Normal(double mean = 0, double sd = 1)
    {
        double normal = spareNormal;
        spareNormal = double.NaN;
        while (double.IsNaN(normal))
        {
            double u = Uniform(-1, 1), v = Uniform(-1, 1), radius2 = u * u + v * v;
            if (radius2 is 0 or >= 1)
                continue;
            double scale = Math.Sqrt(-2 * Math.Log(radius2) / radius2);
            (normal, spareNormal) = (u * scale, v * scale);
        }

        return mean + sd * normal;
    }

    public void Shuffle<T>(Span<T> items)
    {
        for (int i = items.Length - 1; i > 0; i--)
        {
            int other = Index(i + 1);
            (items[i], items[other]) = (items[other], items[i]);
        }
    }

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
