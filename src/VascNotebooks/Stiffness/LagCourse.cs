using VascNotebooks.Cycles;
using VascNotebooks.Cycles.Timing;
using VascNotebooks.Numerics;

namespace VascNotebooks.Stiffness;

/// <summary>How late the PPG's pulses are behind the pressure's, beat by beat, once any drift of the clocks is removed.</summary>
internal sealed class LagCourse
{
    private const int SmoothingBeats = 7;

    // A change is known this far from a pair of pulses.
    private const double ReachS = 3;

    private readonly double[] timesS, changesS;

    /// <param name="pressureDelayS">By how much the pressure is late for the R peaks.</param>
    public LagCourse(PulseChannel pressure, PulseChannel ppg, double pressureDelayS)
    {
        var pairs = ppg.Link.Lag?.Pairs(pressure.Pulses.Marks, ppg.Pulses.Marks) ?? [];
        UpstrokeLagS =
            Finite.Median(pairs.Select(pair => ppg.OnCommonClock(pair.Ppg.UpstrokeS) - pressure.OnCommonClock(pair.Pressure.UpstrokeS)));
        RivalLagS = UpstrokeLagS + (ppg.Link.Lag?.RivalS ?? double.NaN);
        timesS = Array.ConvertAll(pairs, pair => pressure.OnCommonClock(pair.Pressure.TimeS) - pressureDelayS);
        double[] lagsS = Running.MedianOfPresent(
            Array.ConvertAll(pairs, pair => ppg.OnCommonClock(pair.Ppg.TimeS) - pressure.OnCommonClock(pair.Pressure.TimeS)),
                SmoothingBeats);
        double usualS = Finite.Median(lagsS);
        changesS = Array.ConvertAll(lagsS, lagS => lagS - usualS);
    }

    /// <summary>The median lag between the steepest points. NaN if the pulses are not paired.</summary>
    public double UpstrokeLagS { get; }

    /// <summary>Another lag, whole beats away, that fits as well; NaN if none does.</summary>
    public double RivalLagS { get; }

    /// <summary>Between the 2.5th and the 97.5th percentile.</summary>
    public double RangeS => Finite.Quantile(changesS, 0.975) - Finite.Quantile(changesS, 0.025);

    /// <summary>The lag of the beat that starts at a time, less the usual lag.</summary>
    public double ChangeAtS(double rPeakS) =>
        timesS.Length > 0 && Train.Nearest(timesS, rPeakS + PulseChannel.UsualArrivalS) is var k && Math.Abs(timesS[k] - rPeakS) < ReachS
            ? changesS[k]
            : double.NaN;
}
