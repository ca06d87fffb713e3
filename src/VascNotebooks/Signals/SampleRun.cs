using System.Numerics;

namespace VascNotebooks.Signals;

/// <summary>A stretch of samples with none missing.</summary>
internal readonly record struct SampleRun(int Start, int Length)
{
    public int End => Start + Length;

    public static List<SampleRun> Find(ReadOnlySpan<double> samples)
    {
        var runs = new List<SampleRun>();
        for (int i = 0; i < samples.Length; i++)
        {
            int start = i;
            while (i + Vector<double>.Count <= samples.Length && Vector.IsNaN(new Vector<double>(samples[i..])).Equals(Vector<double>.Zero))
                i += Vector<double>.Count;
            while (i < samples.Length && !double.IsNaN(samples[i]))
                i++;
            if (i > start)
                runs.Add(new SampleRun(start, i - start));
        }

        return runs;
    }
}
