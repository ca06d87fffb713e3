using VascNotebooks.Numerics;

namespace VascNotebooks.Beats.Detection;

/// <summary>Verdicts that take several beats: stretches of noise, of low gain, and without a trusted beat.</summary>
internal static class Stretches
{
    // Noise convinces by chance now and then, so a beat counts only with others that convince nearby.
    private const int SupportReach = 4, LeastSupport = 3, LeastNoiseBeats = 12;

    // With less of the signal clear than this, the typical beat is itself noise.
    private const double LeastClearShare = 0.15;

    private const double FaintRatio = 0.2, FaintLeastQuality = 0.8, FadingRatio = 0.55;
    private const int FaintReach = 100, LeastFaintBeats = 3, FadingReach = 3;
    private const int LeastRejectedBeats = 2;

    /// <summary>Rejects each stretch in which no beats convince. If nothing in it looks like a heartbeat, its beats are spurious.</summary>
    public static void RejectNoise(List<Mark> marks, double noiseQuality)
    {
        bool[] convincing = [.. marks.Select(mark => mark.IsConvincing)];
        bool IsClear(int i)
        {
            int length = Math.Min(2 * SupportReach + 1, marks.Count), first = Math.Clamp(i - SupportReach, 0, marks.Count - length);
            return convincing[i] && convincing.AsSpan(first, length).Count(true) > Math.Min(LeastSupport, length / 2);
        }

        List<List<Mark>> doubtful = Runs(marks, i => !IsClear(i), Math.Min(LeastNoiseBeats, marks.Count));
        bool mostlyNoise = doubtful.Sum(run => run.Count) > (1 - LeastClearShare) * marks.Count;
        foreach (List<Mark> run in doubtful)
        {
            bool spurious = mostlyNoise || Finite.Median(run.Select(mark => mark.Quality)) < noiseQuality;
            run.ForEach(mark => Reject(mark, spurious));
        }

        foreach (List<Mark> island in mostlyNoise ? Runs(marks, i => !marks[i].IsSpurious) : [])
        {
            if (island.Count(mark => mark.IsConvincing) < LeastNoiseBeats)
                island.ForEach(mark => Reject(mark, spurious: true));
        }

        // A known fault says more than "noise" does.
        static void Reject(Mark mark, bool spurious) => (mark.Reason, mark.IsSpurious) =
            (mark.Reason is Reasons.Clipped or Reasons.Sine ? mark.Reason : Reasons.Noise, spurious || mark.IsSpurious);
    }

    /// <summary>
    /// Rejects runs of beats that are far smaller than those around them. One that also lacks their shape is spurious. Clear beats that
    /// shrank step by step stay, since that is what a cold pressor or a strain does to a pulse.
    /// </summary>
    public static void RejectFaint(List<Mark> marks)
    {
        double[] amplitudes = [.. marks.Where(mark => mark.Accepted).Select(mark => mark.Amplitude)];
        if (amplitudes.Length == 0)
            return;
        double[] usual = Running.Median(amplitudes, FaintReach);
        var faint = new bool[marks.Count];
        for (int i = 0, k = 0; i < marks.Count; i++)
        {
            faint[i] = marks[i].Amplitude < FaintRatio * usual[Math.Min(k, usual.Length - 1)];
            k += marks[i].Accepted ? 1 : 0;
        }

        foreach (int step in (int[])[1, -1])
        {
            for (int i = step > 0 ? 0 : marks.Count - 1, last = -1; i >= 0 && i < marks.Count; i += step)
            {
                if (marks[i] is not { Accepted: true, IsConvincing: true })
                    continue;
                faint[i] &= !(last >= 0 && Math.Abs(i - last) <= FadingReach && marks[i].Amplitude > FadingRatio * marks[last].Amplitude);
                last = faint[i] ? last : i;
            }
        }

        foreach (Mark mark in Runs(marks, i => faint[i], LeastFaintBeats).SelectMany(run => run))
            (mark.Reason, mark.IsSpurious) = (Reasons.Faint, mark.IsSpurious || (mark.Quality < FaintLeastQuality && !mark.IsConvincing));
    }

    /// <summary>The spans, within a usable run, of neighbouring rejected beats, and those without a beat for too long.</summary>
    /// <param name="marks">Those of the run.</param>
    public static IEnumerable<UnusableSpan> Untrusted(List<Mark> marks, double startS, double endS, double longestSilenceS)
    {
        for (int i = 0, first = 0; i <= marks.Count; i++)
        {
            if (i < marks.Count && !marks[i].Accepted)
                continue;
            double fromS = first > 0 ? marks[first - 1].TimeS : startS, toS = i < marks.Count ? marks[i].TimeS : endS;
            if (i - first >= LeastRejectedBeats || toS - fromS > longestSilenceS || i - first == marks.Count)
            {
                // The trusted beats on either side keep a margin.
                double margin = Math.Min((toS - fromS) / (2 * (i - first + 1)), longestSilenceS / 8);
                string reason = i > first ? marks[first..i].CountBy(mark => mark.Reason!).MaxBy(count => count.Value).Key : Reasons.Silent;
                yield return new UnusableSpan(first > 0 ? fromS + margin : fromS, i < marks.Count ? toS - margin : toS, reason);
            }

            first = i + 1;
        }
    }

    /// <summary>The unbroken runs of beats whose index meets a condition.</summary>
    public static List<List<Mark>> Runs(List<Mark> marks, Func<int, bool> condition, int leastCount = 1)
    {
        var runs = new List<List<Mark>>();
        for (int i = 0; i < marks.Count; i++)
        {
            int start = i;
            while (i < marks.Count && condition(i))
                i++;
            if (i - start >= leastCount)
                runs.Add(marks[start..i]);
        }

        return runs;
    }
}
