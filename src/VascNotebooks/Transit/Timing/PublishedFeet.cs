using VascNotebooks.Cycles;
using VascNotebooks.Cycles.Timing;
using VascNotebooks.Signals;

namespace VascNotebooks.Transit.Timing;

/// <summary>
/// The foot of Di Rienzo et al.: at 200 Hz, the vertex of a parabola through 13 points around the minimum of a 5-point moving average.
/// </summary>
internal static class PublishedFeet
{
    private const int Reach = 6;

    /// <summary>In seconds, one for each pulse of the channel.</summary>
    public static Reading[] Find(PulseChannel channel)
    {
        Signal ppg = channel.Pulses.Findings.Screened.Repaired;
        var cutter = new WindowCutter(ppg, Feet.StepS);
        return [.. channel.Pulses.Marks.Select(pulse =>
            Near(cutter, channel.Sign, ppg.StartS + Math.Round((pulse.TimeS - ppg.StartS) / Feet.StepS) * Feet.StepS))];
    }

    private static Reading Near(WindowCutter cutter, int sign, double centreS)
    {
        if (Feet.SmoothWindow(cutter, sign, centreS) is not { } window)
            return Reading.Missing("missing signal");
        int lowest = Enumerable.Range(Reach, Feet.Centre + 1).MinBy(i => window[i]);
        double vertex = Vertex(window, lowest);
        return lowest > Reach && Math.Abs(vertex - lowest) <= Reach
            ? new Reading(centreS + (vertex - Feet.Centre) * Feet.StepS)
            : Reading.Missing("no trough before the upstroke");
    }

    // The minimum of the least-squares parabola around a point; NaN if it opens downwards.
    private static double Vertex(double[] wave, int around)
    {
        const double MeanSquare = Reach * (Reach + 1) / 3.0;
        double slope = 0, slopeNorm = 0, bend = 0, bendNorm = 0;
        for (int k = -Reach; k <= Reach; k++)
        {
            double even = k * k - MeanSquare;
            (slope, slopeNorm) = (slope + k * wave[around + k], slopeNorm + k * k);
            (bend, bendNorm) = (bend + even * wave[around + k], bendNorm + even * even);
        }

        return bend > 0 ? around - slope / slopeNorm / (2 * bend / bendNorm) : double.NaN;
    }
}
