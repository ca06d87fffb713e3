using VascNotebooks.Cycles.Timing;

namespace VascNotebooks.Transit.Timing;

/// <summary>
/// How far each beat's complex lies from a template. The shifts are chosen together, by dynamic programming, so that a single beat does
/// not hop to a neighbouring wave while a lasting change is followed.
/// </summary>
internal sealed record ShiftPath(int[] Shifts, double[] Correlations)
{
    private const double ReachMs = 50;

    // What a change of shift from one beat to the next costs, in units of correlation.
    private const double CostPerMs = 0.008;

    /// <param name="part">The part of the template that is compared.</param>
    public static ShiftPath Follow(double[]?[] beats, double[] template, Range part)
    {
        double[] shape = Waveforms.Standardised(template.AsSpan(part));
        int reach = ScgGrid.Steps(ReachMs), first = part.Start.Value - reach, states = 2 * reach + 1;
        var totals = new double[beats.Length][];
        double[] carried = new double[states];
        for (int beat = 0; beat < beats.Length; beat++)
        {
            totals[beat] = carried;
            for (int state = 0; state < states; state++)
                carried[state] += Match(beat, state);
            carried = AfterBestMove(carried);
        }

        var path = new ShiftPath(new int[beats.Length], new double[beats.Length]);
        for (int beat = beats.Length - 1, next = reach; beat >= 0; beat--)
        {
            next = BestBefore(totals[beat], next);
            (path.Shifts[beat], path.Correlations[beat]) = (next - reach, Match(beat, next));
        }

        return path;

        double Match(int beat, int state) => beats[beat] is { } wave ? Waveforms.Correlation(shape, wave, first + state) : 0;
    }

    private static double[] AfterBestMove(double[] totals)
    {
        double[] best = [.. totals];
        for (int i = 1; i < best.Length; i++)
            best[i] = Math.Max(best[i], best[i - 1] - CostPerMs * ScgGrid.StepMs);
        for (int i = best.Length - 2; i >= 0; i--)
            best[i] = Math.Max(best[i], best[i + 1] - CostPerMs * ScgGrid.StepMs);
        return best;
    }

    private static int BestBefore(double[] totals, int next)
    {
        double Worth(int state) => totals[state] - CostPerMs * ScgGrid.StepMs * Math.Abs(state - next);
        int best = next;
        for (int state = 0; state < totals.Length; state++)
            best = Worth(state) > Worth(best) ? state : best;
        return best;
    }
}
