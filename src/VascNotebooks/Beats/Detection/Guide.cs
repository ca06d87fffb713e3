namespace VascNotebooks.Beats.Detection;

/// <summary>When the heartbeats of another channel say that each pulse should rise.</summary>
/// <param name="TimesS">Of the steepest points, in order.</param>
/// <param name="IntervalsS">For each, the time since the heartbeat before; missing unless it is sure that none lies between.</param>
internal sealed record Guide(double[] TimesS, double[] IntervalsS)
{
    /// <summary>The distance to the nearest expected upstroke, and the interval that holds the time.</summary>
    public (double MissS, double IntervalS) At(double timeS)
    {
        int next = Array.BinarySearch(TimesS, timeS) is var found && found >= 0 ? found : ~found;
        double sinceS = next > 0 ? timeS - TimesS[next - 1] : double.PositiveInfinity;
        double untilS = next < TimesS.Length ? TimesS[next] - timeS : double.PositiveInfinity;
        return (Math.Min(sinceS, untilS), next > 0 && next < TimesS.Length ? IntervalsS[next] : double.NaN);
    }
}
