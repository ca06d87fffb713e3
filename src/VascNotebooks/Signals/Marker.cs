namespace VascNotebooks.Signals;

/// <summary>A labelled event or, with a duration, a labelled span. Times are seconds from the recording's start.</summary>
public sealed record Marker(string Label, double StartS, double DurationS = 0)
{
    public double EndS => StartS + DurationS;

    /// <summary>Free text that the file keeps beside the label.</summary>
    public string Note { get; init; } = "";

    public bool Contains(double timeS) => timeS >= StartS && timeS < EndS;
}
