namespace VascNotebooks.Beats.Detection;

/// <summary>A peak of a detector's feature, which may be a beat. Heights are natural logarithms, so that gain drops out.</summary>
internal sealed class Candidate(int index, int run, double height)
{
    private const double HeightWeight = 4, MostCredit = 0.2;

    /// <summary>Its place in the trace.</summary>
    public int Index { get; } = index;

    /// <summary>Which of the trace's runs holds it.</summary>
    public int Run { get; } = run;

    public double Height { get; } = height;

    /// <summary>The height of the beats around it.</summary>
    public double Level { get; set; }

    /// <summary>The height of the tallest peaks between those beats: P and T waves, dicrotic waves, or noise.</summary>
    public double Clutter { get; set; }

    /// <summary>The height of the background noise around it.</summary>
    public double Floor { get; set; }

    /// <summary>The logarithm of the curvature around it. A T wave can be as tall as a QRS complex, but not as sharp.</summary>
    public double Sharpness { get; set; }

    /// <summary>The usual interval around it, in samples of the trace. Zero while unknown.</summary>
    public double Period { get; set; }

    /// <summary>How much speaks for a beat, on the scale of log odds.</summary>
    public double Evidence { get; set; }

    /// <summary>With the typical beat; missing until it is needed.</summary>
    public double Correlation { get; set; } = double.NaN;

    /// <summary>The correlation of a pulse with the typical one or, if that is better, with a trusted neighbour.</summary>
    public double Likeness { get; set; } = double.NaN;

    /// <summary>What is known for or against it besides its height, on the scale of <see cref="Evidence"/>.</summary>
    public double Prior { get; set; }

    /// <summary>Whether it comes when another channel's heartbeat says that a pulse should.</summary>
    public bool IsExpected { get; set; }

    /// <summary>Samples from <see cref="Index"/> to where the typical beat fits best.</summary>
    public int Shift { get; set; }

    /// <summary>Zero at a margin below the level. It grows little past the level, as artefacts are often taller than beats.</summary>
    public double HeightEvidence(double margin) => HeightWeight * (Math.Min(Height - Level, MostCredit) + margin);
}
