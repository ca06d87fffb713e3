using VascNotebooks.Numerics;

namespace VascNotebooks.Stiffness;

/// <summary>Moves the lag from where the upstrokes meet to where the model fits best.</summary>
internal sealed class LagRefinement
{
    private const int MostBeats = 160;
    private const double ReachS = 0.1;
    private const double CoarseStepS = 0.02;
    private const double FineStepS = 0.005;
    private const double SensitivityStepS = 0.01;

    // A beat counts for half at this share of unexplained variance, which is the paper's gate.
    private const double HalfScoreResidual = 0.1;

    private readonly List<(double StartS, double EndS)> sample = [];
    private readonly WallBeat wall;
    private readonly BetaMethod method;
    private readonly double roughLagS;

    /// <summary>Picks the beats that every lag is judged on, spread over the recording.</summary>
    public LagRefinement(WallSignals signals, IReadOnlyList<(double StartS, double EndS)> beats, BetaMethod method, double roughLagS)
    {
        (wall, this.method, this.roughLagS) = (new WallBeat(signals), method, roughLagS);
        for (double next = 0; next < beats.Count; next += Math.Max(1, (double)beats.Count / MostBeats))
        {
            (double startS, double endS) = beats[(int)next];
            if (wall.Load(startS, endS, roughLagS - ReachS) is null && wall.Load(startS, endS, roughLagS + ReachS) is null)
                sample.Add((startS, endS));
        }
    }

    public double BestLagS()
    {
        if (sample.Count == 0)
            return Math.Round(roughLagS, 4);
        // Real beats often fit as well at a later lag with negative viscosity, which no wall has.
        double coarseS = Around(roughLagS, CoarseStepS, ReachS)
            .Select(lagS => (LagS: lagS, Fits: FitsAt(lagS)))
            .MaxBy(trial => (Finite.Median(trial.Fits.Select(fit => fit.Eta)) >= 0 ? 1 : 0.5) * Score(trial.Fits))
            .LagS;
        double[] lags = Around(coarseS, FineStepS, CoarseStepS - FineStepS), scores = Array.ConvertAll(lags, lagS => Score(FitsAt(lagS)));
        int best = Array.IndexOf(scores, scores.Max());
        double offset = best > 0 && best < lags.Length - 1 ? Parabola.VertexOffset(scores[best - 1], scores[best], scores[best + 1]) : 0;
        return Math.Round(lags[best] + offset * FineStepS, 4);
    }

    /// <summary>The median relative change of β for 10 ms more lag.</summary>
    public double Sensitivity(double lagS) => Finite.Median(FitsAt(lagS - SensitivityStepS / 2).Zip(
        FitsAt(lagS + SensitivityStepS / 2),
        (early, late) => Math.Min(early.R2, late.R2) >= 1 - HalfScoreResidual && early.Beta > 0 ? late.Beta / early.Beta - 1 : double.NaN));

    private static double[] Around(double centre, double step, double reach) =>
        MathNet.Numerics.Generate.LinearSpaced(2 * (int)Math.Round(reach / step) + 1, centre - reach, centre + reach);

    // A smooth count of the beats that fit, which ignores how badly an artefact does. The square root tells two good fits apart.
    private static double Score(WallFit[] fits) => fits
        .Where(fit => fit is { Beta: > 0, R2: > 0 })
        .Select(fit => (1 - fit.R2) / HalfScoreResidual)
        .Sum(residual => 1 / (1 + Math.Pow(residual, 6) + 0.1 * Math.Sqrt(residual)));

    private WallFit[] FitsAt(double lagS) => [.. sample.Select(beat =>
        wall.Load(beat.StartS, beat.EndS, lagS) is { } problem ? WallFit.Failed(problem) : WallFit.Of(wall, method))];
}
