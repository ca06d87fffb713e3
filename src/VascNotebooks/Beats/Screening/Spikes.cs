using System.Numerics;
using VascNotebooks.Numerics;

namespace VascNotebooks.Beats.Screening;

/// <summary>
/// Finds the spikes of a stimulator, a pacemaker or a loose contact. A spike leaves the signal and comes back within about 12 ms, in steps
/// that dwarf all others near it. The steep steps of a QRS complex last over twice as long.
/// </summary>
internal static class Spikes
{
    // Above 1 kHz, a step is taken over this time, so that it does not shrink with the sampling period.
    private const double StepS = 0.001;
    private const double LongestS = 0.012, CalmS = 0.016;

    // An anti-aliasing filter spreads a spike over this many steps. Below this rate an R wave has no more, so a spike must be one sample.
    private const int SpreadSteps = 5;
    private const double LeastRateForSpreadHz = 240;

    // A spike's steepest step is this many times the usual one, and this many times any step beside it.
    private const double LeastStepRatio = 12, Dominance = 3, DominanceOfOneSample = 6;
    private const double EdgeShare = 0.04, EdgeDecay = 1.3, TailShare = 0.015;
    private const int StepsSampled = 401;

    /// <summary>For each spike, the last sample before it and the first after it.</summary>
    /// <param name="samples">With none missing.</param>
    public static List<(int Before, int After)> Find(ReadOnlySpan<double> samples, double rateHz)
    {
        int stride = Math.Max(1, (int)(StepS * rateHz));
        bool spreads = rateHz >= LeastRateForSpreadHz;
        int longest = Longest(rateHz), calm = Math.Max(4, (int)(CalmS * rateHz));
        var spikes = new List<(int, int)>();
        int margin = 3 * longest + calm + stride, end = samples.Length - margin;
        if (end <= margin)
            return spikes;

        double least = LeastStepRatio * UsualStep(samples, stride);
        for (int i = NextSteep(samples, margin, end, stride, least); i < end; i = NextSteep(samples, i, end, stride, least))
        {
            int steepest = i;
            for (int k = i + 1; k < Math.Min(i + longest, end); k++)
                steepest = Step(samples, k, stride) > Step(samples, steepest, stride) ? k : steepest;
            if (Around(samples, steepest, stride, longest, calm, spreads ? Dominance : DominanceOfOneSample) is var (before, after))
            {
                spikes.Add((before, after));
                i = Math.Max(after, i + 1);
            }
            else
            {
                i += longest;
            }
        }

        return spikes;
    }

    /// <summary>Replaces each spike by a line, and takes off the tail that the amplifier leaves after them.</summary>
    public static void Bridge(Span<double> samples, List<(int Before, int After)> spikes, double rateHz)
    {
        SpikeTail.Subtract(samples, spikes, rateHz);
        foreach ((int from, int to) in spikes)
        {
            double size = Extremes.Of(samples[from..(to + 1)]).Range;
            int before = PastTheRest(samples, from, -1, Longest(rateHz), size), after = PastTheRest(samples, to, 1, Longest(rateHz), size);
            double first = Level(samples, before, -1), last = Level(samples, after, 1);
            for (int i = before; i <= after; i++)
                samples[i] = double.Lerp(first, last, (double)(i - before) / (after - before));
        }
    }

    private static int Longest(double rateHz) => rateHz >= LeastRateForSpreadHz ? Math.Max(SpreadSteps, (int)(LongestS * rateHz)) : 2;

    // Where a steep filter has left a spike ringing, the line starts from the middle of the ringing.
    private static double Level(Span<double> samples, int edge, int outwards)
    {
        double here = samples[edge], next = samples[edge + outwards], beyond = samples[edge + 2 * outwards];
        return (here - next) * (next - beyond) < 0 ? (here + 2 * next + beyond) / 4 : here;
    }

    private static (int Before, int After)? Around(
        ReadOnlySpan<double> samples, int steepest, int stride, int longest, int calm, double dominance)
    {
        double size = Step(samples, steepest, stride);
        int before = steepest, after = steepest + stride;
        for (int distance = 1; distance < longest + calm; distance++)
        {
            before = Step(samples, steepest - distance, stride) > size / dominance ? steepest - distance : before;
            after = Step(samples, steepest + distance, stride) > size / dominance ? steepest + distance + stride : after;
            if (after - before > longest)
                return null;
        }

        // The flanks of a rounded spike belong to it.
        for (int edge = 0; edge < longest / 2; edge++)
        {
            before -= Step(samples, before - 1, stride) > EdgeShare * size && IsSteeper(samples, before - 1, before - 2, stride) ? 1 : 0;
            int next = after - stride + 1;
            after += Step(samples, next, stride) > EdgeShare * size && IsSteeper(samples, next, next + 1, stride) ? 1 : 0;
        }

        double excursion = 0;
        for (int i = before + 1; i < after; i++)
            excursion = Math.Max(excursion, Math.Min(Math.Abs(samples[i] - samples[before]), Math.Abs(samples[i] - samples[after])));
        return excursion > Math.Max(Math.Abs(samples[after] - samples[before]), size / 3) ? (before, after) : null;
    }

    // A small phase or a brief undershoot may lie beside a spike. It ends with the last sizeable step that is far steeper than the next.
    private static int PastTheRest(ReadOnlySpan<double> samples, int edge, int outwards, int longest, double size)
    {
        int stride = outwards * (longest / 4);
        for (int k = longest / 2; k >= 0 && stride != 0; k--)
        {
            int i = edge + outwards * k;
            if (Step(samples, i, stride) > Math.Max(TailShare * size, Dominance * Step(samples, i + stride, stride)))
                return i + stride;
        }

        return edge;
    }

    // A wave beneath the spike goes on as steeply, where a spike's own flank dies away.
    private static bool IsSteeper(ReadOnlySpan<double> samples, int inner, int outer, int stride) =>
        Step(samples, inner, stride) > EdgeDecay * Step(samples, outer, stride);

    private static double Step(ReadOnlySpan<double> samples, int index, int stride) => Math.Abs(samples[index + stride] - samples[index]);

    // The median of the steps that are not 0, which keeps the rounding of a coarse signal from counting as spikes.
    private static double UsualStep(ReadOnlySpan<double> samples, int stride)
    {
        int count = Math.Min(StepsSampled, samples.Length - stride);
        var steps = new List<double>(count);
        for (long k = 0; k < count; k++)
        {
            if (Step(samples, (int)(k * (samples.Length - stride) / count), stride) is > 0 and var step)
                steps.Add(step);
        }

        return Finite.Median(steps);
    }

    private static int NextSteep(ReadOnlySpan<double> samples, int from, int end, int stride, double least)
    {
        var limit = new Vector<double>(least);
        while (from + Vector<double>.Count <= end && !Vector.GreaterThanAny(
            Vector.Abs(new Vector<double>(samples[(from + stride)..]) - new Vector<double>(samples[from..])), limit))
            from += Vector<double>.Count;
        while (from < end && !(Step(samples, from, stride) > least))
            from++;
        return from;
    }
}
