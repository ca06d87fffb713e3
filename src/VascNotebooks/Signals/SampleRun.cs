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
            while (i < samples.Length && !double.IsNaN(samples[i]))
                i++;
            if (i > start)
                runs.Add(new SampleRun(start, i - start));
        }

        return runs;
    }
}
