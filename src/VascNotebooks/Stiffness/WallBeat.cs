using System.Numerics.Tensors;

namespace VascNotebooks.Stiffness;

/// <summary>One beat's samples, from its R peak on. The buffers are reused from beat to beat, so each thread needs its own.</summary>
internal sealed class WallBeat(WallSignals signals)
{
    private const int Margin = 2;
    private const int Rows = 9;
    private double[] buffer = [];
    private int capacity;

    public int Count { get; private set; }

    public Span<double> Pressure => Row(0);

    /// <summary>The PPG less its value at the R peak: the paper's dPl.</summary>
    public Span<double> Volume => Row(1);

    public Span<double> Velocity => Row(2);

    public Span<double> Acceleration => Row(3);

    /// <summary>The pressure that the last fit gives.</summary>
    public Span<double> Modelled => Row(4);

    /// <summary>One of four rows that a fit may use as it likes.</summary>
    public Span<double> Scratch(int index) => Row(5 + index);

    /// <returns>Why the beat cannot be fitted, or null.</returns>
    public string? Load(double startS, double endS, double ppgLagS)
    {
        double stepS = signals.StepS;
        Count = Math.Max((int)Math.Round((endS - startS) / stepS), 1);
        if (capacity < Count + 2 * Margin)
            buffer = new double[Rows * (capacity = 2 * (Count + 2 * Margin))];
        Span<double> ppg = buffer.AsSpan((Rows - 1) * capacity, Count + 2 * Margin);
        if (!WallSignals.TryRead(signals.Pressure, startS, stepS, Pressure)
            || !WallSignals.TryRead(signals.Ppg, startS + ppgLagS - Margin * stepS, stepS, ppg))
            return BetaReasons.PastTheEnd;
        if (double.IsNaN(TensorPrimitives.Sum<double>(Pressure)))
            return BetaReasons.PressureMissing;
        if (double.IsNaN(TensorPrimitives.Sum<double>(ppg)))
            return BetaReasons.PpgMissing;
        if (IsFlat(Pressure))
            return BetaReasons.PressureFlat;
        if (IsFlat(ppg))
            return BetaReasons.PpgFlat;
        Differentiate(ppg, stepS);
        return null;
    }

    /// <summary>The share of the pressure's variance over the whole beat that <see cref="Modelled"/> explains.</summary>
    public double R2()
    {
        Span<double> difference = Scratch(0);
        TensorPrimitives.Subtract(Pressure, MeanPressure(), difference);
        double total = TensorPrimitives.SumOfSquares<double>(difference);
        TensorPrimitives.Subtract<double>(Pressure, Modelled, difference);
        return 1 - TensorPrimitives.SumOfSquares<double>(difference) / total;
    }

    public double MeanPressure() => TensorPrimitives.Sum<double>(Pressure) / Count;

    public static double Range(ReadOnlySpan<double> values) => TensorPrimitives.Max(values) - TensorPrimitives.Min(values);

    /// <summary>Constant to within what filtering leaves of rounding.</summary>
    public static bool IsFlat(ReadOnlySpan<double> values) => Range(values) <= 1e-10 * Math.Abs(values[0]) + 1e-100;

    private void Differentiate(ReadOnlySpan<double> ppg, double stepS)
    {
        Span<double> volume = Volume, velocity = Velocity, acceleration = Acceleration;
        double sign = signals.PpgSign, perStep = sign / (12 * stepS), perStep2 = perStep / stepS, origin = ppg[Margin];
        for (int i = 0; i < volume.Length; i++)
        {
            ReadOnlySpan<double> near = ppg.Slice(i, 2 * Margin + 1);
            double before2 = near[0] - near[2], before = near[1] - near[2], after = near[3] - near[2], after2 = near[4] - near[2];
            volume[i] = sign * (near[2] - origin);
            velocity[i] = (8 * (after - before) - (after2 - before2)) * perStep;
            acceleration[i] = (16 * (after + before) - (after2 + before2)) * perStep2;
        }
    }

    private Span<double> Row(int index) => buffer.AsSpan(index * capacity, Count);
}
