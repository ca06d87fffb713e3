using VascNotebooks.Numerics;
using VascNotebooks.Signals;
using VascNotebooks.Simulation;

namespace VascNotebooks.Tests.Transit;

/// <summary>Redraws a simulation's SCG and PPG in forms that the kit's simulator does not have, on the same true times.</summary>
internal static class OtherShapes
{
    /// <summary>Functions of the seconds since aortic opening and the height of a later wave.</summary>
    public static readonly Dictionary<string, Func<double, double, double>> Scg = new()
    {
        ["burst"] = (t, later) => Burst(t, 28, 0.018) + later * Burst(t - 0.085, 20, 0.015),
        ["bumps"] = (t, later) => 0.4 * Bump(t + 0.04, 0.007) - 0.6 * Bump(t + 0.02, 0.007) + Bump(t, 0.007)
            - 0.6 * Bump(t - 0.022, 0.008) + later * Bump(t - 0.055, 0.01),
    };

    /// <summary>Functions of the seconds since the upstroke's start.</summary>
    public static readonly Dictionary<string, Func<double, double>> Ppg = new()
    {
        ["cosine"] = t => t < 0.13 ? (1 - Math.Cos(Math.PI * t / 0.13)) / 2 : Math.Exp(-(t - 0.13) * (t - 0.13) / (0.3 * (t - 0.08))),
        ["gamma"] = t => Math.Pow(t / 0.14 * Math.Exp(1 - t / 0.14), 2) + 0.25 * Bump(t - 0.38, 0.06),
        ["flat diastole"] = t => t < 0.4 ? Math.Pow(Math.Sin(Math.PI * t / 0.4), 2) : 0,
    };

    public static TransitSimulation Redraw(TransitSimulationOptions options, string scgShape, string ppgShape)
    {
        TransitSimulation truth = TransitSimulator.Simulate(options with { Sites = [new("finger", 141, 92)] });
        Signal ecg = truth.Recording["ECG"];
        var random = new SeededRandom(options.Seed);
        double[] scg = [.. ecg.Samples.Select(_ => random.Normal(0, options.ScgNoise))];
        double[] ppg = [.. ecg.Samples.Select((_, i) => random.Normal(0, options.PpgNoise) + 0.05 * Math.Sin(1.5 * ecg.TimeAt(i)))];
        foreach (SimulatedTransitBeat beat in truth.Beats)
        {
            double openingS = beat.TimeS + beat.IvctMs / 1000, onsetS = openingS + beat.PttMs[0] / 1000;
            double later = random.Uniform() < 0.3 ? 1.3 : 0.7;
            for (int i = ecg.FirstIndexFrom(openingS - 0.1); i < ecg.FirstIndexFrom(openingS + 0.2); i++)
                scg[i] += (options.InvertScg ? -1 : 1) * Scg[scgShape](ecg.TimeAt(i) - openingS, later);
            for (int i = ecg.FirstIndexFrom(onsetS); i < ecg.FirstIndexFrom(onsetS + 3); i++)
                ppg[i] += Ppg[ppgShape](ecg.TimeAt(i) - onsetS);
        }

        return truth with { Recording = new Recording(ecg, new Signal(scg, ecg.RateHz, "SCG"), new Signal(ppg, ecg.RateHz, "finger")) };
    }

    private static double Bump(double t, double sd) => Math.Exp(-t * t / (2 * sd * sd));

    private static double Burst(double t, double hz, double sd) => Bump(t, sd) * Math.Cos(Math.Tau * hz * t);
}
