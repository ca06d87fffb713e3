using VascNotebooks.Beats;
using VascNotebooks.Beats.Detection;
using VascNotebooks.Numerics;

namespace VascNotebooks.Cycles;

/// <summary>
/// Finds where a PPG's amplifier changed its gain. The pulse's height then steps within a beat and stays, at the same heart rate. A vessel
/// takes several beats to narrow.
/// </summary>
internal static class GainSteps
{
    /// <summary>For the methods paragraph of whatever rests on a PPG's height.</summary>
    public const string Assumption = "The PPG's gain and filter were assumed to be fixed: a gradual automatic gain, or a high-pass " +
        "at a changing heart rate, cannot be told from a change of the vessel.";

    private const int Side = 8;

    // As logarithms: the least step, the share of it that the nearest beats must show, and the most by which the rhythm may change.
    private const double LeastStep = 0.25, SuddenShare = 0.85, MostScatterShare = 0.2, MostIntervalChange = 0.08;

    // A quick vessel leaves one pulse about halfway, within this share of the step.
    private const double HalfwayShare = 0.25;

    public static string? Warning(PulseSeries ppg) => In(ppg.Marks).ToArray() is [var step, ..] steps
        ? Invariant($"The pulse height of '{ppg.Signal.Name}' steps by a factor of {step.Factor:0.00} at {step.TimeS:0.0} s") +
            (steps.Length > 1 ? $", the first of {steps.Length} such steps" : "") +
            ". That is too sudden for a vessel: the gain changed or the sensor moved. Do not compare amplitudes or β across it."
        : null;

    private static IEnumerable<(double TimeS, double Factor)> In(List<Mark> marks)
    {
        Mark[] pulses = [.. marks.Where(mark => mark is { Accepted: true, Amplitude: > 0 })];
        double[] sizes = Array.ConvertAll(pulses, pulse => Math.Log(pulse.Amplitude));

        // The pulse in which the gain changes belongs to neither side.
        for (int i = Side; i < pulses.Length - Side; i++)
        {
            double jump = double.MinMagnitude(sizes[i + 1] - sizes[i - 1], (sizes[i + 1] + sizes[i + 2] - sizes[i - 1] - sizes[i - 2]) / 2);
            if (Math.Abs(jump) < SuddenShare * LeastStep)
                continue;
            Range before = (i - Side)..i, after = (i + 1)..(i + 1 + Side);
            double Interval(Range side) => Finite.Median(pulses[side].Select(pulse => pulse.IntervalS));
            double step = Finite.Median(sizes[after]) - Finite.Median(sizes[before]), intervalS = Interval(before);
            bool isSudden = jump / step >= SuddenShare && pulses[i + 1].TimeS - pulses[i - 1].TimeS < 4.5 * intervalS
                && Math.Abs((sizes[i] - sizes[i - 1]) / (sizes[i + 1] - sizes[i - 1]) - 0.5) > HalfwayShare;
            bool isLasting = Math.Max(Finite.Sd(sizes[before]), Finite.Sd(sizes[after])) < MostScatterShare * Math.Abs(step);
            if (Math.Abs(step) >= LeastStep && isSudden && isLasting
                && Math.Abs(Math.Log(Interval(after) / intervalS)) < MostIntervalChange)
            {
                yield return (pulses[i].TimeS, Math.Exp(step));
                i += Side;
            }
        }
    }
}
