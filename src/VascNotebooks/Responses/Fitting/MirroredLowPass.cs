using System.Runtime.CompilerServices;
using VascNotebooks.Signals;

namespace VascNotebooks.Responses.Fitting;

/// <summary>
/// The zero-phase low-pass that data and model share. Each stretch is continued by its mirror image, so nothing from outside the window
/// enters, and the samples at its ends are smoothed like the others.
/// </summary>
internal sealed class MirroredLowPass
{
    public const int Order = 4;
    private readonly SosFilter filter;
    private readonly int[] runLengths;
    private readonly double[] padded, unitState, state;

    /// <param name="runLengths">The stretches between gaps, which follow each other in the values to filter.</param>
    public MirroredLowPass(double cutoffHz, double rateHz, int[] runLengths)
    {
        (filter, this.runLengths) = (FilterDesign.LowPass(cutoffHz, rateHz, Order), runLengths);
        padded = new double[runLengths.Max(length => length + 2 * Padding(length))];
        unitState = filter.SteadyState(1);
        state = new double[unitState.Length];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(double[] samples)
    {
        Span<double> values = samples;
        foreach (int length in runLengths)
        {
            int padding = Padding(length);
            Span<double> run = values[..length], work = padded.AsSpan(0, length + 2 * padding);
            run.CopyTo(work[padding..]);
            for (int i = 0; i < padding; i++)
                (work[padding - 1 - i], work[padding + length + i]) = (run[i], run[length - 1 - i]);
            Pass(work);
            Pass(work[..^padding]);
            work[..length].CopyTo(run);
            values = values[length..];
        }
    }

    private int Padding(int length) => Math.Min(filter.SettlingSamples, length);

    // Filters forwards, and turns the result round.
    private void Pass(Span<double> samples)
    {
        for (int k = 0; k < state.Length; k++)
            state[k] = unitState[k] * samples[0];
        filter.Continue(samples, state);
        samples.Reverse();
    }
}
