using VascNotebooks.Signals;

namespace VascNotebooks.Beats.Detection;

/// <summary>The typical beat of each part of a recording: the median of a sample of the beats there.</summary>
internal sealed class Templates
{
    private const int BeatsPerPart = 128;
    private const int BeatsSampled = 21;
    private readonly double[] values;
    private readonly List<SampleRun> runs;
    private readonly List<int> partStarts = [];
    private readonly List<double[]> shapes = [];
    private readonly double[] window, ramp;

    /// <param name="before">Samples of the window before a beat's index.</param>
    public Templates(double[] values, List<SampleRun> runs, List<Candidate> beats, int before, int after)
    {
        (this.values, this.runs, Before) = (values, runs, before);
        window = new double[before + after + 1];
        ramp = [.. Enumerable.Range(0, window.Length).Select(i => i - (window.Length - 1) / 2.0)];
        Scale(ramp);
        int parts = Math.Max(1, beats.Count / BeatsPerPart);
        for (int part = 0; part < parts; part++)
        {
            int from = (int)((long)part * beats.Count / parts), to = (int)((part + 1L) * beats.Count / parts);
            partStarts.Add(part == 0 ? 0 : beats[from].Index);
            shapes.Add(MedianShape(beats[from..to]));
        }
    }

    public int Before { get; }

    /// <summary>Each has no mean, no trend and unit length.</summary>
    public IReadOnlyList<double[]> Shapes => shapes;

    public int PartAt(int index) => partStarts.BinarySearch(index) is var found && found >= 0 ? found : ~found - 1;

    /// <summary>The best correlation with the typical beat within some samples either way, and the shift that gives it.</summary>
    public (double Correlation, int Shift) Match(Candidate beat, int reach)
    {
        double[] shape = shapes[PartAt(beat.Index)];
        (double best, int bestShift) = (double.NegativeInfinity, 0);
        for (int shift = -reach; shift <= reach; shift++)
        {
            double product = Kernel.Dot(Window(beat, shift), shape);
            if (product > best)
                (best, bestShift) = (product, shift);
        }

        Window(beat, bestShift).CopyTo(window);
        Normalise(window);
        return (Kernel.Dot(window, shape), bestShift);
    }

    private double[] MedianShape(List<Candidate> beats)
    {
        int count = Math.Min(BeatsSampled, beats.Count);
        double[][] sample = [.. Enumerable.Range(0, count).Select(k => Window(beats[k * beats.Count / count], 0).ToArray())];
        Array.ForEach(sample, Normalise);
        double[] shape = new double[window.Length], column = new double[count];
        for (int i = 0; i < shape.Length; i++)
        {
            for (int k = 0; k < count; k++)
                column[k] = sample[k][i];
            Array.Sort(column);
            shape[i] = (column[count / 2] + column[(count - 1) / 2]) / 2;
        }

        Normalise(shape);
        return shape;
    }

    // Beyond the beat's run, the run's end value stands in.
    private ReadOnlySpan<double> Window(Candidate beat, int shift)
    {
        SampleRun run = runs[beat.Run];
        int first = beat.Index + shift - Before;
        if (first >= run.Start && first + window.Length <= run.End)
            return values.AsSpan(first, window.Length);
        for (int i = 0; i < window.Length; i++)
            window[i] = values[Math.Clamp(first + i, run.Start, run.End - 1)];
        return window;
    }

    private void Normalise(double[] shape)
    {
        double mean = 0, trend = Kernel.Dot(shape, ramp);
        foreach (double value in shape)
            mean += value;
        mean /= shape.Length;
        for (int i = 0; i < shape.Length; i++)
            shape[i] -= mean + trend * ramp[i];
        Scale(shape);
    }

    private static void Scale(double[] shape)
    {
        double length = Math.Sqrt(Kernel.Dot(shape, shape)), scale = length > 0 ? 1 / length : 0;
        for (int i = 0; i < shape.Length; i++)
            shape[i] *= scale;
    }
}
