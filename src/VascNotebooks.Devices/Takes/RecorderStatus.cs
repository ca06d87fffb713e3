namespace VascNotebooks.Devices;

public enum RecorderState
{
    /// <summary>The port is open, and no sample has come yet.</summary>
    Waiting,
    Recording,

    /// <summary>The port is open, but the device has stopped sending.</summary>
    Silent,
    Reconnecting,
    Ended,
}

/// <summary>A recorder at one moment.</summary>
/// <param name="TimeS">The length of the take so far.</param>
/// <param name="Samples">Of each channel, lost ones included.</param>
/// <param name="Cue">Where the schedule stands; null without one.</param>
public sealed record RecorderStatus(RecorderState State, double TimeS, long Samples, long Lost, ScheduleCue? Cue);
