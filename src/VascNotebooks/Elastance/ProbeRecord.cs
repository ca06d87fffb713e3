using VascNotebooks.Numerics;
using VascNotebooks.Signals;

namespace VascNotebooks.Elastance;

/// <summary>One recording of a sweep: force in dynes and displacement in centimetres on one clock, and the response at each step.</summary>
internal sealed class ProbeRecord
{
    // Below this, interpolation fails and the drive's mirror image enters the band.
    private const double LeastSamplesPerCycle = 2.6;

    private const double ClippedShare = 0.003;
    private readonly Lazy<(double Least, double Most)> forceRange;

    public ProbeRecord(Recording recording, ElastanceOptions options)
    {
        Name = recording.Name;
        RecordedForce = recording.Channel(ChannelKind.Force, options.Force);
        RecordedDisplacement = recording.Channel(ChannelKind.Displacement, options.Displacement);
        Ecg = recording.FindChannel(ChannelKind.Ecg, options.Ecg);
        if (RecordedForce.Name == RecordedDisplacement.Name)
            throw new InputException($"'{RecordedForce.Name}' cannot be both force and displacement. Check --force and --displacement.");
        Signal force = Centred(ProbeUnits.ToDynes(RecordedForce, options.ForceUnit)).Shift(-options.ForceDelayMs / 1000);
        Displacement = Centred(ProbeUnits.ToCentimetres(RecordedDisplacement, options.DisplacementUnit));
        bool sameClock = (force.RateHz, force.StartS, force.Length) == (Displacement.RateHz, Displacement.StartS, Displacement.Length);
        Force = sameClock ? force : force.ResampleOnto(Displacement.RateHz, Displacement.StartS, Displacement.Length);
        forceRange = new(() => (Finite.Min(RecordedForce.Samples), Finite.Max(RecordedForce.Samples)));
        Responses = [.. FindSteps().Select(step => new StepResponse(step, Force, Displacement))];
        if (!Responses.Any(response => response.FollowsDrive))
        {
            throw new InputException(
                $"The force '{RecordedForce.Name}' of '{Name}' does not vibrate with the displacement. " +
                "Check the sensor and the probe's contact, or name another channel with --force.");
        }
    }

    public string Name { get; }

    public Signal RecordedForce { get; }

    public Signal RecordedDisplacement { get; }

    public Signal? Ecg { get; }

    /// <summary>About its mean, so that a large hold-down force cannot leak through a filter.</summary>
    public Signal Force { get; }

    public Signal Displacement { get; }

    public StepResponse[] Responses { get; }

    /// <summary>True if the force rests at its highest or lowest value during a span.</summary>
    public bool IsClipped(double fromS, double toS)
    {
        int first = RecordedForce.FirstIndexFrom(fromS), end = RecordedForce.FirstIndexFrom(toS), resting = 0;
        (double least, double most) = forceRange.Value;
        for (int i = first + 1; i < end; i++)
        {
            if (RecordedForce[i] == RecordedForce[i - 1] && (RecordedForce[i] == least || RecordedForce[i] == most))
                resting++;
        }

        return resting > ClippedShare * (end - first);
    }

    private static Signal Centred(Signal signal)
    {
        double level = Finite.Mean(signal.Samples);
        return signal.Map(value => value - level);
    }

    private DriveStep[] FindSteps()
    {
        DriveStep[] steps = Drive.FindSteps(Displacement, Name);
        double rateHz = Math.Min(RecordedForce.RateHz, Displacement.RateHz);
        if (steps.Length == 0)
        {
            throw new InputException(
                $"No vibration was found in the displacement '{Displacement.Name}' of '{Name}' " +
                Invariant($"({Displacement.DurationS:0.##} s at {Displacement.RateHz:0.##} Hz). It must hold one frequency above ") +
                Invariant($"{Drive.LowestHz} Hz for about a second or more. Check that the vibrator ran, and --displacement and --rate."));
        }

        double highestHz = steps.Max(step => step.FrequencyHz);
        return rateHz >= LeastSamplesPerCycle * highestHz ? steps : throw new InputException(
            Invariant($"'{Name}' vibrates at {highestHz:0.#} Hz, but is sampled at only {rateHz:0.#} Hz. ") +
            Invariant($"Record at {Math.Ceiling(LeastSamplesPerCycle * highestHz)} Hz or more."));
    }
}
