namespace VascNotebooks.Signals;

/// <summary>One second-order section, <c>(B0 + B1/z + B2/z²) / (1 + A1/z + A2/z²)</c>.</summary>
internal readonly record struct Biquad(double B0, double B1, double B2, double A1, double A2)
{
    public static Biquad Identity => new(1, 0, 0, 0, 0);

    public double DcGain => (B0 + B1 + B2) / (1 + A1 + A2);

    public double PoleRadius => A1 * A1 < 4 * A2 ? Math.Sqrt(A2) : (Math.Abs(A1) + Math.Sqrt(A1 * A1 - 4 * A2)) / 2;
}

/// <summary>A cascade of second-order sections, applied to samples with none missing.</summary>
internal sealed class SosFilter(IReadOnlyList<Biquad> sections)
{
    // Sections run two to a loop, which hides the latency of each one's recursion.
    private readonly Biquad[] paired = sections.Count % 2 == 0 ? [.. sections] : [.. sections, Biquad.Identity];

    /// <summary>Samples until the slowest transient has fallen to 0.1 %.</summary>
    public int SettlingSamples { get; } =
        (int)Math.Clamp(Math.Ceiling(Math.Log(1e-3) / Math.Log(sections.Max(section => section.PoleRadius))), 3, 1e9);

    /// <summary>Filters in place, as if the first value had always stood before the samples.</summary>
    public void Forward(Span<double> samples)
    {
        if (!samples.IsEmpty)
            Continue(samples, SteadyState(samples[0]));
    }

    /// <summary>
    /// Filters in place, forwards and then backwards: no delay, and the squared gain. Each end is continued by point reflection for
    /// <see cref="SettlingSamples"/>. It equals SciPy's <c>sosfiltfilt</c> with that <c>padlen</c>.
    /// </summary>
    public void ZeroPhase(Span<double> samples)
    {
        if (samples.IsEmpty)
            return;
        int padding = Math.Min(SettlingSamples, samples.Length - 1);
        double[] head = new double[padding], tail = new double[padding];
        for (int i = 0; i < padding; i++)
        {
            head[i] = 2 * samples[0] - samples[padding - i];
            tail[i] = 2 * samples[^1] - samples[^(i + 2)];
        }

        double[] state = SteadyState(padding > 0 ? head[0] : samples[0]);
        Continue(head, state);
        Continue(samples, state);
        Continue(tail, state);
        state = SteadyState(padding > 0 ? tail[^1] : samples[^1]);
        Run(tail, state, step: -1);
        Run(samples, state, step: -1);
    }

    /// <summary>The state after a constant input, from which <see cref="Continue"/> starts without a transient.</summary>
    public double[] SteadyState(double input)
    {
        var state = new double[2 * paired.Length];
        for (int k = 0; k < paired.Length; k++)
        {
            double output = input * paired[k].DcGain;
            state[2 * k] = output - paired[k].B0 * input;
            state[2 * k + 1] = paired[k].B2 * input - paired[k].A2 * output;
            input = output;
        }

        return state;
    }

    /// <summary>Filters the next block of a stream in place, and advances the state.</summary>
    public void Continue(Span<double> samples, double[] state) => Run(samples, state, step: 1);

    private void Run(Span<double> samples, double[] state, int step)
    {
        for (int k = 0; k < paired.Length; k += 2)
        {
            Biquad p = paired[k], q = paired[k + 1];
            double p1 = state[2 * k], p2 = state[2 * k + 1], q1 = state[2 * k + 2], q2 = state[2 * k + 3];
            for (int i = step > 0 ? 0 : samples.Length - 1; (uint)i < (uint)samples.Length; i += step)
            {
                double x = samples[i], y = p.B0 * x + p1, z = q.B0 * y + q1;
                p1 = p.B1 * x + p2 - p.A1 * y;
                p2 = p.B2 * x - p.A2 * y;
                q1 = q.B1 * y + q2 - q.A1 * z;
                q2 = q.B2 * y - q.A2 * z;
                samples[i] = z;
            }

            (state[2 * k], state[2 * k + 1], state[2 * k + 2], state[2 * k + 3]) = (p1, p2, q1, q2);
        }
    }
}
