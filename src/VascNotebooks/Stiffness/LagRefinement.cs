using VascNotebooks.Numerics;

namespace VascNotebooks.Stiffness;

/// <summary>Moves the lag from where the upstrokes meet to where the model fits best.</summary>
internal sealed class LagRefinement
{
    private const int MostBeats = 600;
    private const int MostBeatsInCoarseSearch = 160;
    private const double StepS = 0.005;

    // In steps: the search covers ±0.1 s, first every 10 ms and then uphill.
    private const int Reach = 20;
    private const int CoarseStride = 2;
    private const double SensitivityStepS = 0.01;

    // A beat counts for half at this share of unexplained variance, which is the paper's gate.
    private const double HalfScoreResidual = 0.1;

    private readonly BeatWindow[] sample;
    private readonly BeatWindow[] few;
    private readonly WallBeat wall;
    private readonly BetaMethod method;
    private readonly double roughLagS;

    /// <summary>Picks the trusted beats that every lag is judged on, spread over the recording.</summary>
    public LagRefinement(WallSignals signals, BeatWindow[] beats, BetaMethod method, double roughLagS)
    {
        (wall, this.method, this.roughLagS) = (new WallBeat(signals), method, roughLagS);
        // A beat that some lags push into a gap or past an end would favour the others.
        sample = Array.FindAll(Spread(beats, MostBeats), beat =>
            beat is { Problem: null, Doubt: null }
            && wall.Load(beat.StartS - Reach * StepS, beat.EndS + Reach * StepS, roughLagS) is null);
        few = Spread(sample, MostBeatsInCoarseSearch);
    }

    public double BestLagS()
    {
        // Real beats often fit as well at a later lag with negative viscosity, which no wall has.
        int best = Enumerable.Range(-Reach / CoarseStride, 2 * (Reach / CoarseStride) + 1)
            .OrderBy(Math.Abs)
            .Select(coarse => (Step: coarse * CoarseStride, Fits: FitsAt(roughLagS + coarse * CoarseStride * StepS, few)))
            .MaxBy(trial => (Finite.Median(trial.Fits.Select(fit => fit.Eta)) >= 0 ? 1 : 0.5) * Score(trial.Fits))
            .Step;

        var scores = new Dictionary<int, double>();
        double ScoreAt(int step) =>
            scores.TryGetValue(step, out double known) ? known : scores[step] = Score(FitsAt(roughLagS + step * StepS, sample));
        int direction = ScoreAt(best + 1) > ScoreAt(best - 1) ? 1 : -1;
        while (Math.Abs(best) < Reach && ScoreAt(best + direction) > ScoreAt(best))
            best += direction;
        return Math.Round(roughLagS + (best + Parabola.VertexOffset(ScoreAt(best - 1), ScoreAt(best), ScoreAt(best + 1))) * StepS, 4);
    }

    /// <summary>The median relative change of β for 10 ms more lag.</summary>
    public double Sensitivity(double lagS) => Finite.Median(FitsAt(lagS - SensitivityStepS / 2, few).Zip(
        FitsAt(lagS + SensitivityStepS / 2, few),
        (early, late) => Math.Min(early.R2, late.R2) >= 1 - HalfScoreResidual && early.Beta > 0 ? late.Beta / early.Beta - 1 : double.NaN));

    private static BeatWindow[] Spread(BeatWindow[] beats, int most) =>
        beats.Length <= most ? beats : [.. Enumerable.Range(0, most).Select(k => beats[(long)k * beats.Length / most])];

    // A smooth count of the beats that fit, which ignores how badly an artefact does. The square root tells two good fits apart.
    private static double Score(WallFit[] fits) => fits
        .Where(fit => fit is { Beta: > 0, R2: > 0 })
        .Select(fit => (1 - fit.R2) / HalfScoreResidual)
        .Sum(residual => 1 / (1 + Math.Pow(residual, 6) + 0.1 * Math.Sqrt(residual)));

    private WallFit[] FitsAt(double lagS, BeatWindow[] beats) => Array.ConvertAll(beats, beat =>
        wall.Load(beat.StartS, beat.EndS, lagS) is { } problem ? WallFit.Failed(problem) : WallFit.Of(wall, method));
}
