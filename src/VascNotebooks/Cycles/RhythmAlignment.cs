using VascNotebooks.Beats;
using VascNotebooks.Cycles.Timing;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;

namespace VascNotebooks.Cycles;

/// <summary>
/// Puts two devices that were started up to a minute apart on one clock, by the variation of the heartbeat that both recorded.
/// </summary>
public static class RhythmAlignment
{
    /// <summary>
    /// It takes an ECG from each if it can, else a pulse from each, else one of each. Only two ECGs give the offset exactly: a pulse's own
    /// arrival time cannot be told from it, and a warning says so.
    /// </summary>
    public static ClockAlignment Align(Recording first, Recording second)
    {
        BeatTrain[] ones = TrainsOf(first), others = TrainsOf(second);
        foreach ((BeatTrain one, BeatTrain other) in ones.SelectMany(one => others.Select(other => (one, other))).OrderBy(Unlikeness))
        {
            Train leading = Train.Of(one.Marks, one is PulseSeries), following = Train.Of(other.Marks, other is PulseSeries);
            if (Pairing.FindOffset(leading, following) is not { } pairing)
                continue;
            int[] assigned = new DelayTrack(leading, following, pairing).Assign(leading.TimesS, following.TimesS);

            // Each pulse is moved back to about its R peak.
            double arrivalS = PulseChannel.UsualArrivalS * ((other is PulseSeries ? 1 : 0) - (one is PulseSeries ? 1 : 0));
            Tap[] beats = [.. leading.TimesS.Zip(assigned).Where(pair => pair.Second >= 0)
                .Select(pair => new Tap(pair.First, following.TimesS[pair.Second] - arrivalS))];
            bool isExact = one is BeatSeries && other is BeatSeries;
            List<string> warnings = isExact ? [] : [Caveat(one, other)];
            return new ClockAlignment(first, second, (one.Signal.Name, other.Signal.Name), beats, LineThrough(beats, isExact), warnings,
                []);
        }

        throw new InputException(
            $"The heartbeats of '{first.Name}' match those of '{second.Name}' at no single offset of up to a minute. " +
            "They must share about half a minute of a rhythm that varies. " +
            "Check that the files belong together, and their sampling rates.");
    }

    /// <summary>Taps are the more exact, so the rhythm serves only where they fail.</summary>
    internal static ClockAlignment ByTapsOrRhythm(Recording first, Recording second, string? firstTapped = null,
        string? secondTapped = null)
    {
        try
        {
            return TapAlignment.Align(first, second, firstTapped, secondTapped);
        }
        catch (InputException ofTaps)
        {
            try
            {
                return Align(first, second);
            }
            catch (InputException ofRhythm)
            {
                throw new InputException($"{ofTaps.Message} Nor does the rhythm serve: {ofRhythm.Message}");
            }
        }
    }

    private static BeatTrain[] TrainsOf(Recording recording) =>
        [.. CardiacCycles.Find(recording, new CycleOptions { RemoveDrift = false }).Trains];

    private static int Unlikeness((BeatTrain One, BeatTrain Other) pair) => pair switch
    {
        (BeatSeries, BeatSeries) => 0,
        (PulseSeries one, PulseSeries other) => one.Findings.Screened.IsPressure == other.Findings.Screened.IsPressure ? 1 : 2,
        _ => 3,
    };

    // Between two ECGs any slope is the clocks'. With a pulse it may be the body's, so only a steady one counts.
    private static (double OffsetS, double Slope) LineThrough(Tap[] beats, bool isExact)
    {
        double[] timesS = Array.ConvertAll(beats, beat => beat.SecondS);
        Body body = Body.Of(timesS, [double.NaN, .. timesS.Zip(timesS.Skip(1), (earlier, later) => later - earlier)], []);
        Course lead = Course.Of(timesS, Array.ConvertAll(beats, beat => beat.FirstS - beat.SecondS));
        double rate = isExact ? lead.Slope : Drift.Of(lead, body with { IsEitherWay = true }).ClockRate;
        return (Finite.Median(beats.Select(beat => beat.FirstS - (1 + rate) * beat.SecondS)), 1 + rate);
    }

    private static string Caveat(BeatTrain one, BeatTrain other) =>
        $"The devices were aligned by the rhythm of '{one.Signal.Name}' and '{other.Signal.Name}', " +
        (one is PulseSeries && other is PulseSeries
            ? "whose pulses were taken to arrive together. "
            : Invariant($"with the pulse taken to arrive {PulseChannel.UsualArrivalS} s after the R peak. ")) +
        "Each pulse is with its own heartbeat, and changes of arrival time across the devices hold, but its level is assumed. " +
        "A drift is found only if it stands out from the body's own changes, so a drift of 0 means that none did.";
}
