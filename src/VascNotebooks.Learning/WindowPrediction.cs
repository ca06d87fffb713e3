namespace VascNotebooks.Learning;

/// <summary>A classifier's answer for one window.</summary>
/// <param name="Class">The true class; empty where it is not known.</param>
public sealed record WindowPrediction(string Subject, string Class, double StartS, double EndS)
{
    /// <summary>Of the positive class, as if it were as common as the others together. NaN where it is withheld.</summary>
    public double Probability { get; internal init; } = double.NaN;

    /// <summary>The share of the window that trusted pulses cover; NaN if the table does not say.</summary>
    public double Quality { get; internal init; } = double.NaN;

    /// <summary>Why the probability is withheld; null if it is given.</summary>
    public string? Reason { get; internal init; }

    public bool Accepted => Reason is null;

    internal bool IsOf(string className) => Class.Equals(className, StringComparison.OrdinalIgnoreCase);
}
