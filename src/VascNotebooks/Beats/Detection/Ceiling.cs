namespace VascNotebooks.Beats.Detection;

/// <summary>
/// Finds clipping that noise or a filter has blurred, or that barely touches a pulse. Several flat tops at one level, which no pulse
/// near them passes, make a ceiling. Every pulse that reaches it is clipped.
/// </summary>
internal sealed class Ceiling(double rateHz)
{
    // Shares of the pulse's height. A round top is half as wide at the brim as four times further down, and a flat one is wider.
    private const double BrimShare = 0.015, SameLevelShare = 0.005;
    private const double LeastFlatS = 0.06, LeastWidthRatio = 0.6;
    private const int Reach = 5, LeastFlatTops = 4;

    private readonly List<(Mark Pulse, double Level, bool IsFlat)> tops = [];

    /// <param name="wave">Smoothed and upright.</param>
    public void Add(Mark pulse, ReadOnlySpan<double> wave, int top)
    {
        (int first, int last) = Above(wave, top, wave[top] - BrimShare * pulse.Amplitude);
        bool isFlat = last - first + 1 >= LeastFlatS * rateHz && Above(wave, top, wave[top] - 4 * BrimShare * pulse.Amplitude) is var lower
            && last - first + 1 >= LeastWidthRatio * (lower.Last - lower.First + 1);
        tops.Add((pulse, wave[(first + last) / 2], isFlat));
    }

    public void RejectClipped()
    {
        foreach ((int k, (Mark pulse, double level, _)) in tops.Index().Where(top => top.Item.IsFlat))
        {
            var nearby = tops[Math.Max(k - Reach, 0)..Math.Min(k + Reach + 1, tops.Count)];
            double brim = BrimShare * pulse.Amplitude;
            if (nearby.Count(top => top.IsFlat && Math.Abs(top.Level - level) < SameLevelShare * pulse.Amplitude) < LeastFlatTops
                || nearby.Exists(top => top.Level > level + brim))
                continue;
            foreach ((Mark reaching, _, _) in nearby.Where(top => top.Level > level - brim / 2))
                reaching.Reason = reaching.IsSpurious ? reaching.Reason : Reasons.Clipped;
        }
    }

    private static (int First, int Last) Above(ReadOnlySpan<double> wave, int top, double level)
    {
        int first = top, last = top;
        while (first > 0 && wave[first - 1] > level)
            first--;
        while (last < wave.Length - 1 && wave[last + 1] > level)
            last++;
        return (first, last);
    }
}
