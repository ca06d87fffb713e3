using VascNotebooks.Numerics;

namespace VascNotebooks.Transit.Timing;

/// <summary>
/// Finds where aortic opening passed to a neighbouring wave and stayed there, as after the sensor moved. A true change of IVCT takes
/// many beats, and moves the pulse's arrival with it.
/// </summary>
internal static class Hops
{
    // Neighbouring waves of an SCG lie 15 to 30 ms apart.
    private const double LeastStepMs = 12;
    private const int BeatsEachSide = 5;

    /// <summary>The time of the first beat after each hop, and the change of IVCT there.</summary>
    public static IEnumerable<(double TimeS, double StepMs)> In(IEnumerable<TransitBeat> beats)
    {
        TransitBeat[] timed = [.. beats.Where(beat => beat.Accepted && !double.IsNaN(beat.IvctMs))];
        for (int i = BeatsEachSide; i <= timed.Length - BeatsEachSide; i++)
        {
            if (Math.Abs(timed[i].IvctMs - timed[i - 1].IvctMs) < LeastStepMs)
                continue;
            TransitBeat[] before = timed[(i - BeatsEachSide)..i], after = timed[i..(i + BeatsEachSide)];
            double StepOf(Func<TransitBeat, double> value) => Finite.Median(after.Select(value)) - Finite.Median(before.Select(value));
            double stepMs = StepOf(beat => beat.IvctMs);
            bool arrivalFollows = Enumerable.Range(0, timed[i].Sites.Length)
                .Any(site => StepOf(beat => beat.Sites[site].PatMs) / stepMs > 0.5);
            if (Math.Abs(stepMs) >= LeastStepMs && !arrivalFollows)
                yield return (timed[i].TimeS, stepMs);
        }
    }
}
