using VascNotebooks.Beats;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;

namespace VascNotebooks.Transit.Timing;

/// <summary>The pulse arrival time of every beat at one site.</summary>
internal sealed record Arrivals(TransitSite Site, Reading[] PatsMs)
{
    private const double AllowedJumpMs = 40;

    // No pulse takes longer to reach a toe.
    private const double LongestNaturalMs = 500;
    private const double NoisyParabolaMs = 5, LowCoverage = 0.8;

    public static Arrivals Measure(Signal ppg, double[] rTimesS, TransitOptions options, List<string> warnings)
    {
        double distanceCm = options.DistancesCm.GetValueOrDefault(ppg.Name, double.NaN);
        if (FindPulses(ppg, options.PpgPolarity, isNamed: !options.Ppgs.IsDefaultOrEmpty, warnings) is not { } pulses)
        {
            var blank = new TransitSite(ppg.Name, distanceCm, IsInverted: false, Coverage: 0, double.NaN, IsPairingAmbiguous: false);
            return new Arrivals(blank, Array.ConvertAll(rTimesS, _ => Reading.Missing("not a pulse wave")));
        }

        warnings.AddRange(pulses.Warnings);
        Pairing pairing = Pairing.Find(rTimesS, pulses, options.MaximumArrivalS);
        Reading[] PatsMs(Reading[] feet) => [.. pairing.Pulses.Select((pulse, beat) =>
            pulse < 0 ? Reading.Missing("no pulse") : feet[pulse] with { Value = 1000 * (feet[pulse].Value - rTimesS[beat]) })];
        Reading[] steadiest = Feet.Find(pulses, options.Foot)
            .MinBy(feet => Neighbours.MedianStep([.. PatsMs(feet).Select(pat => pat.Value)]))!;
        Reading[] patsMs = Neighbours.WithoutOutliers(PatsMs(steadiest), AllowedJumpMs);
        double[] found = Finite.Values(patsMs.Select(pat => pat.Value));
        var site = new TransitSite(
            ppg.Name, distanceCm, pulses.IsInverted,
            (double)found.Length / Math.Max(1, rTimesS.Length), Finite.Median(found), !double.IsNaN(pairing.RivalDelayS));
        if (rTimesS.Length > 0 && !pulses.Pulses.IsEmpty)
            warnings.AddRange(Doubts(site, pairing, options));
        double disagreementMs = 1000 * Finite.RobustSd(steadiest.Select((foot, i) => foot.Value - pulses.Pulses[i].FootS));
        if (options.Foot == FootMethod.Parabola && disagreementMs > NoisyParabolaMs)
        {
            warnings.Add(Invariant($"In '{site.Name}' the parabola's foot scatters by {disagreementMs:0.#} ms about the upstroke, ") +
                "as it does on a flat or noisy trough. --foot tracked is steadier.");
        }

        return new Arrivals(site, patsMs);
    }

    /// <summary>A channel that the user did not name, such as a monitor's pulse rate, gives null if it is no wave.</summary>
    public static PulseSeries? FindPulses(Signal signal, Polarity polarity, bool isNamed, List<string> warnings)
    {
        try
        {
            return Pulses.Find(signal, new BeatOptions { Polarity = polarity });
        }
        catch (InputException error) when (!isNamed)
        {
            warnings.Add(error.Message);
            return null;
        }
    }

    private static IEnumerable<string> Doubts(TransitSite site, Pairing pairing, TransitOptions options)
    {
        if (double.IsNaN(pairing.DelayS))
        {
            yield return $"The pulses of '{site.Name}' follow the R peaks at no steady delay, so its columns are blank. " +
                Invariant($"Check that both channels share a clock, or raise --max-arrival from {options.MaximumArrivalS} s.");
            yield break;
        }

        if (site.IsPairingAmbiguous)
        {
            double rivalMs = site.MedianPatMs + 1000 * (pairing.RivalDelayS - pairing.DelayS);
            yield return $"The pairing of '{site.Name}' with the R peaks is ambiguous: the rhythm is too regular to tell an arrival at " +
                Invariant($"{site.MedianPatMs:0} ms from one at {rivalMs:0} ms. ") +
                "The shorter was taken. If the device adds no delay, rule out the longer with --max-arrival.";
        }

        if (site.MedianPatMs is > LongestNaturalMs or < 0)
        {
            yield return Invariant($"Pulses reach '{site.Name}' {site.MedianPatMs:0} ms after their R peak, which no artery explains. ") +
                "The device probably delays a channel: changes of PAT and PTT hold, but their levels and PWV do not.";
        }

        if (site.Coverage < LowCoverage)
            yield return Invariant($"Only {100 * site.Coverage:0} % of the beats have a foot in '{site.Name}'.");
    }
}
