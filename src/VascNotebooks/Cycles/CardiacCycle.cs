using System.Collections.Immutable;

namespace VascNotebooks.Cycles;

/// <summary>One heartbeat across all channels. What could not be measured is NaN.</summary>
/// <param name="TimeS">The R peak or, without an ECG, the tangent foot of the leading pulse channel.</param>
/// <param name="HrBpm">From the interval that ends at this beat. Missing if either of its beats is rejected.</param>
/// <param name="Reason">Why the beat is rejected in the leading channel; null if it is accepted.</param>
/// <param name="Pressure">Null without a pressure channel.</param>
/// <param name="Ppgs">In the order of <see cref="CycleSeries.Ppgs"/>.</param>
public sealed record CardiacCycle(
    double TimeS, double HrBpm, bool IsEctopic, string? Reason, CyclePressure? Pressure, ImmutableArray<CyclePulse> Ppgs)
{
    public bool Accepted => Reason is null;
}

/// <summary>The pressure pulse that one heartbeat caused.</summary>
/// <param name="DbpMmHg">Before its upstroke.</param>
/// <param name="MapMmHg">The mean from its foot to the next, so it needs that pulse too.</param>
/// <param name="Reason">Why there are no pressures; null if there are.</param>
public sealed record CyclePressure(double SbpMmHg, double DbpMmHg, double MapMmHg, string? Reason);

/// <summary>The PPG pulse that one heartbeat caused.</summary>
/// <param name="ArrivalMs">From the R peak to the foot. Missing without an ECG.</param>
/// <param name="Amplitude">From trough to peak, in the PPG's unit.</param>
/// <param name="Reason">Why a value is missing; null if the pulse is whole.</param>
public sealed record CyclePulse(double ArrivalMs, double Amplitude, string? Reason);

/// <summary>One pulse channel over the whole recording.</summary>
/// <param name="DelayS">
/// The median time from a heartbeat to its pulse, any delay of the device included. NaN if they are not paired.
/// </param>
/// <param name="DriftPpm">What was removed. Positive if the channel's clock runs fast, and 0 if no steady drift was found.</param>
/// <param name="IsPairingAmbiguous">The rhythm was too regular to tell which beat caused a pulse, and the shortest delay was taken.</param>
/// <param name="Coverage">The share of heartbeats that have an accepted pulse.</param>
public sealed record CycleChannel(string Name, bool IsInverted, double DelayS, double DriftPpm, bool IsPairingAmbiguous, double Coverage);
