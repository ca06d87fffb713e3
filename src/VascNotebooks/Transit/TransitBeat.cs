using System.Collections.Immutable;

namespace VascNotebooks.Transit;

/// <summary>One heartbeat. What could not be measured is NaN.</summary>
/// <param name="TimeS">The R peak.</param>
/// <param name="HrBpm">From the interval that ends at this beat.</param>
/// <param name="IvctMs">Aortic opening less the R peak.</param>
/// <param name="AoConfidence">From 0 to 1: the correlation of the SCG around aortic opening with the template.</param>
/// <param name="Sites">In the order of <see cref="TransitSeries.Sites"/>.</param>
/// <param name="Accepted">False for a doubtful or ectopic R peak. Such a beat keeps its values, and statistics leave it out.</param>
/// <param name="Reason">Why the beat was rejected or a value is missing; null if it is complete.</param>
public sealed record TransitBeat(
    double TimeS, double HrBpm, double IvctMs, double AoConfidence, double SbpMmHg, double DbpMmHg,
    ImmutableArray<SiteBeat> Sites, bool Accepted, string? Reason);

/// <summary>One beat's pulse at one site.</summary>
/// <param name="PatMs">The foot less the R peak.</param>
/// <param name="PttMs">The foot less aortic opening.</param>
/// <param name="PwvMPerS">Distance over PTT.</param>
/// <param name="Reason">Why there is no foot; null if there is one.</param>
public sealed record SiteBeat(double PatMs, double PttMs, double PwvMPerS, string? Reason);

/// <summary>One PPG channel over the whole recording.</summary>
/// <param name="DistanceCm">NaN if none was given.</param>
/// <param name="Coverage">The share of beats that have a foot.</param>
/// <param name="IsPairingAmbiguous">
/// The rhythm was too regular to tell which R peak caused a pulse, and the shortest delay was taken.
/// </param>
public sealed record TransitSite(
    string Name, double DistanceCm, bool IsInverted, double Coverage, double MedianPatMs, bool IsPairingAmbiguous);

/// <summary>The average seismocardiogram beat, with the sign of the recording.</summary>
/// <param name="TimesMs">After the R peak, for a beat of median IVCT.</param>
/// <param name="AoMs">The wave that was taken as aortic opening.</param>
/// <param name="IsInverted">Whether that wave points down.</param>
/// <param name="Beats">How many beats were averaged.</param>
public sealed record ScgEnsemble(ImmutableArray<double> TimesMs, ImmutableArray<double> Values, double AoMs, bool IsInverted, int Beats);
