using VascNotebooks.Signals;

namespace VascNotebooks.Beats.Detection;

/// <summary>Applies the user's corrections: removals first, so that a removal and an addition together move a beat.</summary>
internal static class Edits
{
    private const double ToleranceS = 0.15;
    private const int MostQuoted = 5;

    public static void Apply(Findings findings, Trace trace, IDetector detector, double tempo)
    {
        var idle = new List<(string Problem, double TimeS)>();
        foreach (Correction edit in trace.Source.Corrections.Where(edit => edit.Action == CorrectionAction.RemoveBeat))
        {
            if (Nearest(findings.Marks, edit.TimeS, ToleranceS / tempo) is { } mark)
                findings.Marks.Remove(mark);
            else
                idle.Add(("No beat to remove", edit.TimeS));
        }

        foreach (Correction edit in trace.Source.Corrections.Where(edit => edit.Action == CorrectionAction.AddBeat))
        {
            Mark? present = Nearest(findings.Marks, edit.TimeS, ToleranceS / tempo);
            double index = trace.Source.IndexAt(edit.TimeS);
            if (present is { Accepted: true })
                idle.Add(("There is already a beat", edit.TimeS));
            else if (present is not null)
                present.Reason = null;
            else if (trace.SourceRuns.Exists(run => index >= run.Start && index < run.End))
                Insert(findings.Marks, detector.MarkAt(edit.TimeS));
            else
                idle.Add(("No usable signal for an added beat", edit.TimeS));
        }

        foreach (var group in idle.GroupBy(edit => edit.Problem, edit => Invariant($"{edit.TimeS:0.###} s")))
        {
            string more = group.Count() > MostQuoted ? $" and {group.Count() - MostQuoted} more" : "";
            string times = string.Join(", ", group.Take(MostQuoted)) + more;
            findings.Warnings.Add($"{group.Key} in '{trace.Source.Name}' at {times}: the correction changed nothing.");
        }
    }

    private static void Insert(List<Mark> marks, Mark added)
    {
        added.Reason = null;
        marks.Insert(marks.FindLastIndex(mark => mark.TimeS < added.TimeS) + 1, added);
    }

    // A pulse can be picked anywhere from its foot to its peak.
    private static Mark? Nearest(List<Mark> marks, double timeS, double toleranceS)
    {
        double Distance(Mark mark) => Math.Max(mark.TimeS - timeS, timeS - double.MaxNumber(mark.PeakS, mark.TimeS));
        return marks.Where(mark => !mark.IsSpurious && Distance(mark) <= toleranceS).MinBy(Distance);
    }
}
