using VascNotebooks.Numerics;

namespace VascNotebooks.Simulation;

/// <summary>A smooth random function of time with mean 0 and SD 1, whose power lies between two frequencies.</summary>
internal sealed class SlowNoise
{
    private const int Components = 8;
    private readonly (double RadiansPerS, double Phase)[] waves;

    public SlowNoise(double lowHz, double highHz, SeededRandom random) => waves = [.. Enumerable.Range(0, Components).Select(k =>
        (Math.Tau * (lowHz + (highHz - lowHz) * (k + random.Uniform()) / Components), random.Uniform(0, Math.Tau)))];

    /// <summary>Quiet breathing at 12 to 18 breaths a minute, slowly varying in depth.</summary>
    public static SlowNoise Breathing(SeededRandom random)
    {
        double rateHz = random.Uniform(0.2, 0.3);
        return new SlowNoise(rateHz - 0.015, rateHz + 0.015, random);
    }

    public double At(double timeS)
    {
        double sum = 0;
        foreach ((double radiansPerS, double phase) in waves)
            sum += Math.Sin(radiansPerS * timeS + phase);
        return sum * Math.Sqrt(2.0 / Components);
    }
}
