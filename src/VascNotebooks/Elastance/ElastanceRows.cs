using VascNotebooks.Statistics;

namespace VascNotebooks.Elastance;

/// <param name="Phase">From 0 at the cycle's start to 1 at its end.</param>
/// <param name="Ci">The 95 % interval over beats.</param>
public sealed record ElastancePoint(double Phase, double ElastanceDynCm, Interval Ci);

/// <summary>A stretch of steady vibration, as measured on the displacement.</summary>
/// <param name="Source">The recording's name.</param>
/// <param name="DistortionPercent">The root sum of squares of harmonics 2 to 5, as a share of the fundamental.</param>
public sealed record DriveStep(string Source, double StartS, double EndS, double FrequencyHz, double AmplitudeMm, double DistortionPercent);

/// <summary>Force over displacement at the curve's peak, averaged over the beats of one frequency: E − M·ω².</summary>
public sealed record FrequencyReading(double FrequencyHz, double StiffnessDynCm);

/// <summary>One cardiac cycle.</summary>
/// <param name="Source">The recording's name.</param>
/// <param name="FrequencyHz">NaN outside steady vibration.</param>
/// <param name="PeakStiffnessDynCm">The beat's largest E − M·ω², by lock-in; NaN unless the whole beat was measured.</param>
/// <param name="Reason">Why the beat was left out; null if it was used.</param>
public sealed record ProbeBeat(
    string Source, double StartS, double DurationS, double FrequencyHz, double PeakStiffnessDynCm, string? Reason)
{
    public bool Accepted => Reason is null;
}

/// <summary>What marks the start of a cardiac cycle, in order of preference.</summary>
public enum CycleSource
{
    RPeak,

    /// <summary>The foot of the pulse in the force, which comes some 0.1 to 0.2 s after the R peak.</summary>
    PulseFoot,

    /// <summary>The foot of the pulse in the wall's stiffness, where the force shows too little pulse.</summary>
    StiffnessFoot,
}
