using VascNotebooks.Numerics;
using VascNotebooks.Signals;

namespace VascNotebooks.Tests.Stiffness;

/// <summary>
/// A second simulated truth, made the other way round from the kit's simulator: the pressure is given, and the PPG is the wall's motion,
/// integrated from the model.
/// </summary>
internal static class DrivenWall
{
    public const double Beta = 2;
    public const double Eta = 6;
    public const double Mu = 0.05;

    public static Recording Record(double ppgDelayS)
    {
        const int RateHz = 500, Substeps = 8, DurationS = 40, LeadS = 3;
        var random = new SeededRandom(7);
        List<double> beats = [-LeadS];
        while (beats[^1] < DurationS)
            beats.Add(beats[^1] + random.Uniform(0.78, 0.92));
        double Bumps(double time, double lagS, double widthS) =>
            beats.Where(beat => Math.Abs(time - beat - lagS) < 6 * widthS)
                .Sum(beat => Math.Exp(-Math.Pow((time - beat - lagS) / widthS, 2) / 2));

        double[] times = [.. Enumerable.Range(-LeadS * RateHz, (DurationS + LeadS) * RateHz).Select(i => (double)i / RateHz)];
        var pressure = Array.ConvertAll(
            times, time => 70 + 45 * Bumps(time, 0.25, 0.05) + 20 * Bumps(time, 0.45, 0.11) + 2 * Math.Sin(1.5 * time));
        var ppg = new double[times.Length];
        double volume = 0, velocity = 0, stepS = 1.0 / (RateHz * Substeps);
        for (var i = 1; i < times.Length; i++)
        {
            for (var k = 0; k < Substeps; k++)
            {
                double drive = double.Lerp(pressure[i - 1], pressure[i], (double)k / Substeps);
                velocity += stepS * (drive - Eta * velocity - 70 * Math.Exp(Beta * volume)) / Mu;
                volume += stepS * velocity;
            }

            ppg[i] = volume;
        }

        var pulse = ppg.Max() - ppg.Min();
        return new Recording(
            new Signal(
                times.Select(time => random.Normal(0, 0.01) - Bumps(time, 0, 0.01) - 0.2 * Bumps(time, 0.25, 0.04)), RateHz, "II", "mV",
                -LeadS),
            new Signal(pressure.Select(value => random.Normal(value, 0.2)), RateHz, "ART", "mmHg", -LeadS),
            new Signal(ppg.Select(value => random.Normal(value, 0.002 * pulse)), RateHz, "PLETH", "", ppgDelayS - LeadS))
                .Slice(0, DurationS);
    }
}
