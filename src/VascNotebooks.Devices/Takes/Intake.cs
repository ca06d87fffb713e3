using System.Collections.Immutable;

namespace VascNotebooks.Devices;

/// <summary>Carries bytes through the decoder and the timekeeper into the take, and keeps account. Not for two threads at once.</summary>
internal sealed class Intake(RecordOptions options, IPort port, TakeLog log, int? baudLimit) : IFrameSink
{
    private readonly RateCheck rates = new(baudLimit);
    private ImmutableArray<DeviceChannel> channels;
    private Timekeeper? time;
    private bool isNewDecoder = true;
    private long frames;

    public DeviceDecoder Decoder { get; private set; } = options.NewDecoder();

    public long Bytes { get; private set; }

    public bool HasFrames => time is not null;

    /// <summary>True while the present connection has brought no frame.</summary>
    public bool IsAwaitingFrames => isNewDecoder;

    /// <summary>The device that came back after a hang-up has other channels, so the take cannot go on.</summary>
    public bool HasChanged { get; private set; }

    /// <summary>Since the last frame, by the computer's clock.</summary>
    public double SilenceS => port.NowS - (time?.LastFrameAtS ?? double.NaN);

    /// <summary>The present moment in the take's time.</summary>
    public double NowS => (time?.PositionS ?? double.NaN) + SilenceS;

    public double MeasuredRateHz => rates.MeasuredHz(log.RateHz);

    public string? RateWarning => rates.RateWarning(log.RateHz, hasClock: time is ClockedTime);

    public string? BaudWarning => rates.BaudWarning(Math.Max(log.RateHz, options.RateHz ?? 0));

    public IEnumerable<string> Warnings =>
        new[] { LossWarning(), GapWarning(), RateWarning, BaudWarning }.OfType<string>().Concat(log.Warnings).Concat(Decoder.Warnings);

    /// <summary>Called after every read, with or without bytes.</summary>
    public void Feed(ReadOnlySpan<byte> bytes)
    {
        long framesBefore = frames;
        Bytes += bytes.Length;
        Decoder.Feed(bytes, this);
        time?.Tick();
        if (frames > framesBefore && log.HasBegun && !log.IsFull && time!.IsSettled)
            rates.Note(time.LastFrameAtS - log.GapsS, time.PositionS - log.GapsS, frames, Bytes);
    }

    /// <summary>The stream broke off. What follows is decoded afresh.</summary>
    public void Restart(string reason)
    {
        Decoder.Finish();
        foreach (string warning in Decoder.Warnings)
            log.Warn(warning);
        (Decoder, isNewDecoder) = (options.NewDecoder(), true);
        Interrupted(reason);
    }

    public void Finish()
    {
        Decoder.Finish();
        time?.Finish();
    }

    public void Frame(ReadOnlySpan<double> values, double clockS)
    {
        if (isNewDecoder)
            Meet(hasClock: !double.IsNaN(clockS));
        if (HasChanged)
            return;
        if (values.Length != channels.Length)
            throw new InputException(
                Invariant($"The decoder has {channels.Length} channels, but emitted {values.Length} values. Emit one for each."));
        frames++;
        time!.Frame(values, clockS);
    }

    public void Lost(int frames) => time?.Lost(frames);

    public void Interrupted(string reason) => time?.Interrupted(reason);

    private void Meet(bool hasClock)
    {
        isNewDecoder = false;
        if (time is not null)
        {
            // A board that did not reboot sends no line of labels again, so its channels come back under their positions' names.
            HasChanged = Decoder.Channels.Length != channels.Length || hasClock != time is ClockedTime
                || (!Decoder.Channels.SequenceEqual(channels) && Decoder is not LinesDecoder { IsUnnamed: true });
            if (HasChanged)
                log.Warn("The device came back with other channels, so the take ends at the hang-up. Start a new take.");
            return;
        }

        channels = Decoder.Channels;
        InputException.ThrowUnlessBetween(channels.Length, 1, RecordOptions.MostChannels, "The number of channels");
        double? rateHz = options.RateHz ?? Decoder.RateHz;
        time = hasClock ? new ClockedTime(log, port, Decoder, rateHz) : new CountedTime(log, port, channels, rateHz ?? throw NoRate());
    }

    private InputException NoRate() => new(
        $"The device sends {string.Join(", ", channels.Select(channel => channel.Name))}, but does not say how fast. " +
        "Give the sampling rate with --rate HZ or, if one field is its clock, the clock's unit with --clock us|ms|s.");

    private string? LossWarning() => log.Lost == 0 ? null
        : Invariant($"{log.Lost} of {log.Samples} samples were lost or damaged, and are missing in the take.");

    private string? GapWarning() => log.FirstGap is not { } first ? null
        : Invariant($"The take has {(log.Gaps == 1 ? "a gap" : Invariant($"{log.Gaps} gaps"))} of about {log.GapsS:0.0#} s, ") +
            Invariant($"{(log.Gaps == 1 ? "" : "the first ")}at {first.StartS:0.0#} s, where {first.Note}.");
}
