using VascNotebooks.Numerics;

namespace VascNotebooks.Stiffness;

/// <summary>Moves the lag from where the upstrokes meet to where the model fits best.</summary>
internal static class LagRefinement
{
    private const int MostBeats = 96;
    private const double ReachS = 0.1;
    private const double CoarseStepS = 0.01;

    // Below this R² a beat is artefact, and how far below says nothing about the lag.
    private const double PoorestR2 = 0.7;

    public static double Refine(WallSignals signals, IReadOnlyList<(double StartS, double EndS)> beats, BetaMethod method, double roughLagS)
    {
        var wall = new WallBeat(signals);
        // The same beats at every lag, spread over the recording.
        var sample = new List<(double StartS, double EndS)>();
        for (double next = 0; next < beats.Count; next += Math.Max(1, (double)beats.Count / MostBeats))
        {
            (double startS, double endS) = beats[(int)next];
            if (wall.Load(startS, endS, roughLagS - ReachS) is null && wall.Load(startS, endS, roughLagS + ReachS) is null)
                sample.Add((startS, endS));
        }

        double Score(double lagS) => sample.Sum(beat =>
            wall.Load(beat.StartS, beat.EndS, lagS) is null && WallFit.Of(wall, method) is { Beta: > 0, R2: > PoorestR2 } fit
                ? Math.Log((1 - PoorestR2) / (1 - fit.R2 + 1e-12))
                : 0);

        double coarse = Peak(Score, roughLagS, CoarseStepS, (int)Math.Round(ReachS / CoarseStepS));
        return Math.Round(Peak(Score, coarse, CoarseStepS / 4, 2), 4);
    }

    private static double Peak(Func<double, double> score, double centre, double step, int reach)
    {
        double[] scores = [.. Enumerable.Range(-reach, 2 * reach + 1).Select(k => score(centre + k * step))];
        int best = scores.Max() > scores[reach] ? Array.IndexOf(scores, scores.Max()) : reach;
        double offset = best > 0 && best < 2 * reach ? Parabola.VertexOffset(scores[best - 1], scores[best], scores[best + 1]) : 0;
        return centre + (best - reach + offset) * step;
    }
}
