using VascNotebooks.Numerics;

namespace VascNotebooks.Beats.Detection;

/// <summary>
/// Finds clipped pulses. A pulse may have a flat top by nature, but several at one level, which no pulse near them passes, make a ceiling.
/// That shows even where noise or a filter has blurred the cut, and every pulse that reaches it is clipped.
/// </summary>
internal sealed class Ceiling(double rateHz)
{
    // Shares of the pulse's height. A round top is half as wide at the brim as four times further down, and a flat one is wider.
    private const double BrimShare = 0.015, SameLevelShare = 0.005;
    private const double LeastFlatS = 0.06, LeastLevelS = 0.025, LeastWidthRatio = 0.6;
    private const int Reach = 5, LeastFlatTops = 4;

    private readonly List<(Mark Pulse, double Level, bool IsFlat, bool IsCut, bool IsBroad)> tops = [];

    /// <param name="wave">Smoothed and upright.</param>
    /// <param name="cutLength">For how many of its values the signal itself is exactly level there, between sharp corners.</param>
    public void Add(Mark pulse, ReadOnlySpan<double> wave, int top, int cutLength)
    {
        (int first, int last) = Above(wave, top, wave[top] - BrimShare * pulse.Amplitude);
        (int from, int to) = Above(wave, top, wave[top] - 4 * BrimShare * pulse.Amplitude);
        bool isFlat = last - first + 1 >= Math.Max(LeastFlatS * rateHz, LeastWidthRatio * (to - from + 1));

        // A filter rings at the corners of a long cut, and leaves only its middle level.
        int quarter = (to - from) / 4;
        bool isBroad = to - from >= 2 * LeastFlatS * rateHz;
        if (!isFlat && isBroad && Extremes.Of(wave[(from + quarter)..(to - quarter + 1)]).Range < 2 * SameLevelShare * pulse.Amplitude)
            (isFlat, first, last) = (true, from, to);
        tops.Add((pulse, wave[(first + last) / 2], isFlat || cutLength >= LeastLevelS * rateHz,
            cutLength >= Math.Round(LeastFlatS * rateHz), isBroad));
    }

    public void RejectClipped()
    {
        foreach ((int k, (Mark pulse, double level, _, bool isCut, _)) in tops.Index().Where(top => top.Item.IsFlat))
        {
            var nearby = tops[Math.Max(k - Reach, 0)..Math.Min(k + Reach + 1, tops.Count)];
            double brim = BrimShare * pulse.Amplitude, sameLevel = (isCut ? BrimShare : SameLevelShare) * pulse.Amplitude;
            int sharing = nearby.Count(top => top.IsFlat && Math.Abs(top.Level - level) < sameLevel);
            bool isShared = sharing >= LeastFlatTops;

            // Among many flat tops, a broad one that rings above their level does not disprove it.
            var higher = nearby.FindAll(top => top.Level > level + brim);
            bool isHighest = higher is [] || (higher is [{ IsBroad: true }] && sharing >= 2 * LeastFlatTops);

            // A long, exact cut needs only one of the two signs.
            IEnumerable<Mark> clipped = isShared && isHighest ? nearby.Where(top => top.Level > level - brim / 2).Select(top => top.Pulse)
                : isCut && (isShared || isHighest) ? [pulse] : [];
            foreach (Mark mark in clipped.Where(mark => !mark.IsSpurious))
                mark.Reason = Reasons.Clipped;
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
