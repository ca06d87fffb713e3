using VascNotebooks.Signals;

namespace VascNotebooks.Beats.Screening;

/// <summary>Finds a summit or trough that was cut off at an amplifier's limit. That is too brief to make a span unusable.</summary>
internal static class Clipping
{
    // A round top that is level only by rounding falls by about four steps within its own half-width.
    private const double ClippedSteps = 8;

    // A signal that was sampled slowly and held is level everywhere, so a cut must be this many times longer than the holds beside it.
    private const int HoldRatio = 3;

    /// <summary>The number of samples that are level around a place, with a sharp corner on each side; else 0.</summary>
    /// <param name="cornerWithin">
    /// The most samples in which it must leave the level. A trough may be flat by nature, and leaves slowly.
    /// </param>
    public static int LengthAt(ReadOnlySpan<double> samples, double place, int cornerWithin = int.MaxValue)
    {
        SampleRun top = Plateaus.Around(samples, (int)Math.Round(place));
        int reach = Math.Min(top.Length / 2, cornerWithin), before = top.Start - reach - 1, after = top.End + reach;
        if (top.Length < 3 || before < 0 || after >= samples.Length
            || top.Length < HoldRatio * Math.Min(Plateaus.Around(samples, top.Start - 1).Length, Plateaus.Around(samples, top.End).Length))
            return 0;
        double step = double.MaxValue;
        for (int i = Math.Max(top.Start - 8 * top.Length, 1); i < Math.Min(top.End + 8 * top.Length, samples.Length); i++)
        {
            if (Math.Abs(samples[i] - samples[i - 1]) is > 0 and var change)
                step = Math.Min(step, change);
        }

        double level = samples[top.Start];
        return Math.Min(Math.Abs(samples[before] - level), Math.Abs(samples[after] - level)) > ClippedSteps * step ? top.Length : 0;
    }
}
