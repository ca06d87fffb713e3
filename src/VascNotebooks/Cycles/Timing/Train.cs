using VascNotebooks.Beats.Detection;

namespace VascNotebooks.Cycles.Timing;

/// <summary>The accepted beats of one channel, as pairing sees them.</summary>
/// <param name="LogSizes">The logarithm of each pulse's height. Null for R peaks, whose height says nothing of the pulse's.</param>
internal sealed record Train(double[] TimesS, double[]? LogSizes = null)
{
    public int Count => TimesS.Length;

    public static Train Of(List<Mark> marks, bool arePulses)
    {
        List<Mark> accepted = marks.FindAll(mark => mark.Accepted && (!arePulses || mark.Amplitude > 0));
        return new Train([.. accepted.Select(mark => mark.TimeS)], arePulses ? [.. accepted.Select(mark => Math.Log(mark.Amplitude))]
            : null);
    }

    /// <summary>The index of the time nearest to another. There must be one.</summary>
    public static int Nearest(double[] timesS, double timeS)
    {
        int next = Array.BinarySearch(timesS, timeS) is var found && found >= 0 ? found : ~found;
        return next == timesS.Length || (next > 0 && timeS - timesS[next - 1] <= timesS[next] - timeS) ? next - 1 : next;
    }
}
