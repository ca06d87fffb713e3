namespace VascNotebooks.Signals;

/// <summary>Puts two devices on one clock by a burst of taps near the start and another near the end, which spike in both.</summary>
public static class TapAlignment
{
    private const double SameTapS = 0.02, LeastSeparationS = 10, MostDriftPpm = 2000;

    // Bursts are sought among this many from each end, since movement in between can look like tapping.
    private const int BurstsPerEnd = 6;

    /// <summary>Needs at least three taps in each burst, 0.12 to 1.6 s apart, and 10 s between the bursts.</summary>
    /// <param name="firstChannel">
    /// Where the first device shows the taps. Left out: its SCG, else its pressure, else its only channel.
    /// </param>
    public static ClockAlignment Align(Recording first, Recording second, string? firstChannel = null, string? secondChannel = null)
    {
        Signal one = Tapped(first, firstChannel, "--tap-channel"), other = Tapped(second, secondChannel, "--second-tap-channel");
        List<double[]> oneBursts = Bursts(one, first), otherBursts = Bursts(other, second);
        Match[] matches = [.. oneBursts.SelectMany(a => otherBursts.SelectMany(b => Matches(a, b)))];
        (Match Start, Match End)[] ranked = [.. matches
            .SelectMany(start => matches.Where(end => Follows(start, end)).Select(end => (Start: start, End: end)))
            .OrderByDescending(pair => pair.Start.Taps.Length + pair.End.Taps.Length)
            .ThenBy(pair => pair.Start.Scatter + pair.End.Scatter)];
        if (ranked.Length == 0)
        {
            throw new InputException(
                $"The tap bursts of '{first.Name}' ({Describe(oneBursts)}) do not match those of '{second.Name}' " +
                $"({Describe(otherBursts)}) in rhythm and within {MostDriftPpm} ppm of drift. " +
                "Check that the files belong together, and their sampling rates.");
        }

        (Match opening, Match closing) = ranked[0];
        List<string> warnings = [];
        if (opening.Unmatched + closing.Unmatched > 0)
            warnings.Add(
                $"{opening.Unmatched + closing.Unmatched} of the taps showed in one device only, and were left out of the alignment.");
        if (ranked.Skip(1).FirstOrDefault(pair => IsRival(pair.Start, opening) && IsRival(pair.End, closing)).Start is { } rival)
        {
            warnings.Add(Invariant($"The taps are so regular that an offset of {rival.OffsetS:0.###} s fits as well as ") +
                Invariant($"{opening.OffsetS:0.###} s. Check the merged recording, and tap in an uneven rhythm."));
        }

        return new ClockAlignment(first, second, (one.Name, other.Name), [opening.Taps, closing.Taps], warnings);
    }

    private static Signal Tapped(Recording recording, string? name, string option) =>
        recording.FindChannel(ChannelKind.Scg, name) ?? recording.FindChannel(ChannelKind.Abp)
        ?? (recording.Signals is [{ } only] ? recording[only.Name] : throw new InputException(
            $"'{recording.Name}' has no SCG or pressure channel to find taps in. Name one with {option}: " +
            $"{string.Join(", ", recording.Signals.Select(signal => signal.Name))}."));

    private static List<double[]> Bursts(Signal signal, Recording recording)
    {
        List<double[]> bursts = TapBursts.Find(signal);
        if (bursts.Count >= 2)
            return [.. bursts.Where((_, i) => i < BurstsPerEnd || i >= bursts.Count - BurstsPerEnd)];
        string End(double[] burst) => burst[0] < signal.StartS + signal.DurationS / 2 ? "end" : "start";
        string found = bursts is [{ } only]
            ? $"only one burst of taps ({Describe(bursts)}): the one at the {End(only)} is missing"
            : "no burst of taps";
        throw new InputException($"'{signal.Name}' in '{recording.Name}' has {found}. Offset and drift need a burst of at least " +
            $"{TapBursts.LeastTaps} sharp taps at each end. Check that this is the tapped channel, and that the file is whole.");
    }

    // Every way to lay one burst over the other so that enough taps coincide.
    private static IEnumerable<Match> Matches(double[] first, double[] second) => first
        .SelectMany(a => second.Select(b => a - b))
        .Select(offsetS => first
            .SelectMany(a => second.Where(b => Math.Abs(a - b - offsetS) <= SameTapS).Select(b => new Tap(a, b)))
            .ToArray())
        .Where(taps => taps.Length >= Math.Max(TapBursts.LeastTaps, Math.Min(first.Length, second.Length) / 2 + 1))
        .DistinctBy(taps => (taps[0], taps.Length))
        .Select(taps => new Match(taps, first.Length + second.Length - 2 * taps.Length));

    private static bool Follows(Match start, Match end) =>
        end.Taps[0].FirstS - start.Taps[^1].FirstS is >= LeastSeparationS and double apartS
        && Math.Abs(end.OffsetS - start.OffsetS) <= MostDriftPpm / 1e6 * apartS;

    private static bool IsRival(Match other, Match chosen) =>
        other.Taps.Length == chosen.Taps.Length && Math.Abs(other.OffsetS - chosen.OffsetS) > SameTapS;

    private static string Describe(List<double[]> bursts) =>
        string.Join(", ", bursts.Select(burst => Invariant($"{burst.Length} taps at {burst[0]:0.#} s")));

    private sealed record Match(Tap[] Taps, int Unmatched)
    {
        public double OffsetS { get; } = Taps.Average(tap => tap.FirstS - tap.SecondS);

        public double Scatter => Taps.Sum(tap => Math.Pow(tap.FirstS - tap.SecondS - OffsetS, 2));
    }
}
