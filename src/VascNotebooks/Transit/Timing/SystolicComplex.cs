using VascNotebooks.Beats;

namespace VascNotebooks.Transit.Timing;

/// <summary>
/// Reads an ensemble beat, taken to be upright, as mitral closure, a trough, aortic opening, a second trough and rapid ejection.
/// </summary>
internal sealed class SystolicComplex
{
    // A turn counts as a wave when it reverses by this share of the complex's range.
    private const double LeastTurn = 0.05;

    // Aortic opening is the first peak that is at least this strong, relative to the strongest.
    private const double LeastStrength = 0.67;
    private const double DropWeight = 0.25, LeastDrop = 0.1;
    private const double EarliestMs = 25, UsualFromMs = 40, UsualToMs = 110, LatestMs = 160, EarlyFadeMs = 20, LateFadeMs = 40;

    // The weights of the cues to the sign, and how sure they must be. Upright is the convention, so it has the benefit of the doubt.
    private const double SkewWeight = 3, EjectionWeight = 3, LeadInWeight = 1.2, Convincing = 0.5;
    private const int BendSteps = 5;

    private readonly double[] wave;
    private readonly List<(int Index, bool IsPeak)> turns = [];
    private readonly int opening;

    public SystolicComplex(double[] ensemble, bool inverted)
    {
        wave = inverted ? Array.ConvertAll(ensemble, value => -value) : ensemble;
        FindTurns();
        double[] strengths = [.. Enumerable.Range(0, turns.Count).Select(Strength)];
        double least = LeastStrength * strengths.DefaultIfEmpty().Max();
        opening = Array.FindIndex(strengths, strength => strength > 0 && strength >= least);
    }

    /// <summary>The index of aortic opening, if any peak follows a trough at a plausible time.</summary>
    public int? Opening => opening < 0 ? null : turns[opening].Index;

    public IEnumerable<int> Peaks => turns.Where(turn => turn.IsPeak).Select(turn => turn.Index);

    /// <summary>Whether the ensemble is upside down, and whether that is in doubt.</summary>
    public static (bool IsInverted, bool IsDoubtful) SignOf(double[] ensemble, Polarity polarity)
    {
        if (polarity != Polarity.Auto)
            return (polarity == Polarity.Inverted, false);
        double[] systole = ensemble[ScgGrid.Systole];
        double skew = systole.Sum(value => value * value * value) / systole.Sum(value => Math.Abs(value * value * value));
        double upright = SkewWeight * skew + new SystolicComplex(ensemble, false).Fit() - new SystolicComplex(ensemble, true).Fit();
        return (upright < -Convincing && -systole.Min() > systole.Max(), upright < Convincing);
    }

    private void FindTurns()
    {
        double[] systole = wave[ScgGrid.Systole];
        double least = LeastTurn * (systole.Max() - systole.Min());
        for (int i = 0, best = 0, direction = 1; i < wave.Length; i++)
        {
            if (direction * (wave[i] - wave[best]) > 0)
            {
                best = i;
            }
            else if (direction * (wave[best] - wave[i]) > least)
            {
                turns.Add((best, direction > 0));
                (best, direction) = (i, -direction);
            }
        }
    }

    // Aortic opening ends a steep rise from a trough, into which the wave fell from mitral closure.
    private double Strength(int turn)
    {
        double timeMs = ScgGrid.TimeMsAt(turns[turn].Index);
        if (turn < 2 || !turns[turn].IsPeak || timeMs is < EarliestMs or > LatestMs)
            return 0;
        double rise = Swing(turn), drop = Math.Max(Swing(turn - 1), LeastDrop * rise);
        double unusual = Math.Max(0, Math.Max((UsualFromMs - timeMs) / EarlyFadeMs, (timeMs - UsualToMs) / LateFadeMs));
        return Math.Pow(rise, 1 - DropWeight) * Math.Pow(drop, DropWeight) * Math.Exp(-unusual);
    }

    // The geometric mean of the height and the slope of the stroke that ends at a turn.
    private double Swing(int turn) =>
        Math.Abs(wave[turns[turn].Index] - wave[turns[turn - 1].Index]) / Math.Sqrt(turns[turn].Index - turns[turn - 1].Index);

    // The right sign has a tall ejection wave after aortic opening, and no sharp trough before mitral closure.
    private double Fit()
    {
        if (opening < 0)
            return -EjectionWeight;
        (int start, int length) = ScgGrid.Systole.GetOffsetAndLength(wave.Length);
        double tallest = wave[ScgGrid.Systole].Max(Math.Abs), sharpest = Enumerable.Range(start, length).Max(i => Math.Abs(Bend(i)));
        double ejection = opening + 2 < turns.Count ? wave[turns[opening + 2].Index] / tallest : 0;
        double leadIn = opening > 2 ? Bend(turns[opening - 3].Index) / sharpest : 0;
        return EjectionWeight * ejection - LeadInWeight * leadIn;
    }

    private double Bend(int i) =>
        i < BendSteps || i + BendSteps >= wave.Length ? 0 : wave[i - BendSteps] - 2 * wave[i] + wave[i + BendSteps];
}
