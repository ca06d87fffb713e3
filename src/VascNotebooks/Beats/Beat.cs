namespace VascNotebooks.Beats;

/// <summary>One R peak.</summary>
/// <param name="IntervalS">Since the previous beat. Missing for the first, and across an unusable span.</param>
/// <param name="Quality">From 0 to 1: the correlation of this complex with the typical one around it.</param>
/// <param name="Accepted">Whether it can be trusted as a heartbeat. A clear ectopic beat is accepted.</param>
/// <param name="Reason">Why it was rejected; null if it was accepted.</param>
public sealed record Beat(double TimeS, double IntervalS, double Quality, bool Accepted, string? Reason)
{
    /// <summary>A real beat that comes early or has another shape. Variability leaves it out.</summary>
    public bool IsEctopic { get; internal init; }
}

/// <summary>One pulse of a PPG or of arterial pressure.</summary>
/// <param name="FootS">Where the tangent to the steepest part of the upstroke meets the level of the trough before it.</param>
/// <param name="PeakS">The systolic peak. Missing if the signal ends before it.</param>
/// <param name="Amplitude">From trough to peak, in the signal's unit. Positive for either polarity.</param>
/// <param name="IntervalS">Since the previous foot. Missing for the first, and across an unusable span.</param>
/// <param name="Quality">From 0 to 1: the correlation of this pulse's slope with the typical one around it.</param>
/// <param name="Reason">Why it was rejected; null if it was accepted.</param>
public sealed record Pulse(double FootS, double PeakS, double Amplitude, double IntervalS, double Quality, bool Accepted, string? Reason)
{
    /// <summary>A real pulse that comes early. Variability leaves it out.</summary>
    public bool IsEctopic { get; internal init; }
}

/// <summary>A stretch in which no beat could be trusted.</summary>
public sealed record UnusableSpan(double StartS, double EndS, string Reason);
