using VascNotebooks.Numerics;
using VascNotebooks.Simulation;
using VascNotebooks.Transit;

namespace VascNotebooks.Tests.Transit;

/// <summary>A measurement against the truth, in ms. Site figures are those of the worst site.</summary>
/// <param name="FootBias">The mean of the foot less the start of the upstroke.</param>
/// <param name="Coverage">The share of true beats that have IVCT and every PTT.</param>
internal sealed record TimingErrors(double IvctRms, double PttJitter, double FootBias, double Coverage)
{
    public static TimingErrors Of(TransitSimulation truth, TransitOptions? options = null, double delayMs = 0) =>
        Of(truth, TransitTimes.Measure(truth.Recording, options), delayMs);

    public static TimingErrors Of(TransitSimulation truth, TransitSeries series, double delayMs = 0)
    {
        (SimulatedTransitBeat True, TransitBeat Found)[] pairs = Pairs(truth, series);
        double[][] ptt = [.. series.Sites.Select((_, s) =>
            pairs.Select(p => p.Found.Sites[s].PttMs - p.True.PttMs[s] - delayMs).ToArray())];
        return new TimingErrors(
            Math.Sqrt(Finite.Mean(pairs.Select(pair => Math.Pow(pair.Found.IvctMs - pair.True.IvctMs, 2)))),
            ptt.Max(Finite.Sd),
            ptt.Select(Finite.Mean).MaxBy(Math.Abs),
            (double)pairs.Count(pair =>
                pair.Found.Accepted && pair.Found.Sites.All(site => !double.IsNaN(site.PttMs))) / truth.Beats.Length);
    }

    public static (SimulatedTransitBeat True, TransitBeat Found)[] Pairs(TransitSimulation truth, TransitSeries series) => [.. truth.Beats
        .SelectMany(_ => series.Beats, (beat, found) => (True: beat, Found: found))
        .Where(pair => Math.Abs(pair.Found.TimeS - pair.True.TimeS) < 0.05)];

    public void MeetTheTargets()
    {
        TestContext.Current.TestOutputHelper?.WriteLine(ToString());
        Assert.InRange(IvctRms, 0, 1);
        Assert.InRange(PttJitter, 0, 1.5);
        Assert.InRange(FootBias, -25, 25);
        Assert.InRange(Coverage, 0.97, 1);
    }

    public override string ToString() =>
        Invariant($"IVCT RMS {IvctRms:0.00} ms, PTT jitter {PttJitter:0.00} ms, foot {FootBias:0.0} ms, coverage {100 * Coverage:0.0} %");
}
