namespace VascNotebooks.Beats.Detection;

/// <summary>The typical beat of each part of a recording: the mean of the largest family of like beats in a sample.</summary>
internal sealed class Templates
{
    private const int BeatsPerPart = 128;
    private const int BeatsSampled = 25;
    private const double SideWaveS = 0.3;
    private const double FamilyCorrelation = 0.75, LeastFamilyShare = 0.3;
    private readonly List<int> starts = [];
    private readonly List<Template> parts = [];

    /// <param name="shapesFor">The window that suits some beats.</param>
    public Templates(List<Candidate> beats, Trace trace, Func<List<Candidate>, Shapes> shapesFor)
    {
        beats = WithoutSideWaves(beats, trace.Count(SideWaveS));
        int count = Math.Max(1, beats.Count / BeatsPerPart);
        for (long part = 0; part < count; part++)
        {
            List<Candidate> members = beats[(int)(part * beats.Count / count)..(int)((part + 1) * beats.Count / count)];
            Shapes shapes = shapesFor(members);
            starts.Add(part == 0 ? 0 : members[0].Index);
            parts.Add(new Template(shapes, MeanShape(members, shapes)));
        }
    }

    public IReadOnlyList<Template> Parts => parts;

    public int PartAt(int index) => starts.BinarySearch(index) is var found && found >= 0 ? found : ~found - 1;

    /// <summary>Gives the candidate its correlation and shift, unless it has them.</summary>
    public void Match(Candidate candidate, int reach)
    {
        if (!double.IsNaN(candidate.Correlation))
            return;
        Template template = parts[PartAt(candidate.Index)];
        (candidate.Correlation, candidate.Shift) = template.Window.Match(candidate, template.Shape, reach);
    }

    // A first choice may hold P or T waves, which must not become the typical beat.
    private static List<Candidate> WithoutSideWaves(List<Candidate> beats, int reach)
    {
        bool Overshadows(int other, Candidate beat) =>
            other >= 0 && other < beats.Count && beats[other].Height > beat.Height && Math.Abs(beats[other].Index - beat.Index) < reach;
        return [.. beats.Where((beat, i) => !Overshadows(i - 1, beat) && !Overshadows(i + 1, beat))];
    }

    private static double[] MeanShape(List<Candidate> beats, Shapes shapes)
    {
        var shape = new double[shapes.Length];
        foreach (double[] member in LargestFamily(beats, shapes))
        {
            for (int i = 0; i < shape.Length; i++)
                shape[i] += member[i];
        }

        Shapes.Normalise(shape);
        return shape;
    }

    // Each beat weighs as much as the interval before it, so that in bigeminy the normal beats outweigh the premature ones.
    private static double[][] LargestFamily(List<Candidate> beats, Shapes shapes)
    {
        int count = Math.Min(BeatsSampled, beats.Count);
        int[] picks = [.. Enumerable.Range(0, count).Select(k => k * beats.Count / count)];
        double[][] sample = Array.ConvertAll(picks, i => shapes.Of(beats[i]));
        int[] intervals = Array.ConvertAll(picks, i => i > 0 ? beats[i].Index - beats[i - 1].Index : 0);
        int longest = 2 * intervals.Order().ElementAt(count / 2);
        bool AreAlike(int first, int second) => Kernel.Dot(sample[first], sample[second]) > FamilyCorrelation;
        int[] weights = Array.ConvertAll(intervals, interval => Math.Min(interval, longest)), totals = [.. weights];
        for (int k = 0; k < count; k++)
        {
            for (int other = 0; other < k; other++)
            {
                if (AreAlike(k, other))
                    (totals[k], totals[other]) = (totals[k] + weights[other], totals[other] + weights[k]);
            }
        }

        int head = Array.IndexOf(totals, totals.Max());
        double[][] family = [.. sample.Where((_, k) => AreAlike(head, k))];
        return family.Length < LeastFamilyShare * count ? sample : family;
    }
}

internal sealed record Template(Shapes Window, double[] Shape);
