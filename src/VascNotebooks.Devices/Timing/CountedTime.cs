using System.Collections.Immutable;

namespace VascNotebooks.Devices;

/// <summary>
/// Time from the sample count. Frames that come late in a burst keep their places. After a silence that no burst makes up for, the
/// samples never came, and a gap as long as the silence takes their place.
/// </summary>
internal sealed class CountedTime : Timekeeper
{
    private const double LeastGapS = 1.5;
    private const double LeastGapSamples = 3;

    // After a silence or a break, frames are held this long: a backlog among them shortens the gap, or makes up for it.
    private const double CatchUpS = 0.25;

    // A stream that ran ahead of the computer's clock may pause for as long. That credit fades, or drift would build it up.
    private const double CreditMemoryS = 30;

    private readonly DelayLine delay;
    private readonly double periodS, leastGapS;
    private readonly List<double[]> held = [];
    private (string Reason, double LeastS)? knownBreak;
    private double creditS, silentFromS, resumedAtS;

    public CountedTime(TakeLog log, IPort port, ImmutableArray<DeviceChannel> channels, double rateHz) : base(log, port)
    {
        delay = new DelayLine(channels, log);
        (periodS, leastGapS) = (1 / rateHz, Math.Max(LeastGapS, LeastGapSamples / rateHz));
        log.Begin(channels, rateHz);
    }

    public override double PositionS => (Log.Samples + delay.HeldRows + held.Count) * periodS;

    public override bool IsSettled => held.Count == 0;

    private double UnexplainedS => LastFrameAtS - silentFromS - held.Count * periodS;

    public override void Frame(ReadOnlySpan<double> values, double clockS)
    {
        double nowS = NowS, pauseS = nowS - LastFrameAtS;
        if (Interruption is not null)
            Release();
        if (Interruption is not null || (held.Count == 0 && pauseS - creditS > leastGapS))
        {
            knownBreak = Interruption is null ? null : (Interruption, InterruptedUntilS - LastFrameAtS - periodS);
            (silentFromS, resumedAtS, Interruption) = (LastFrameAtS, nowS, null);
        }
        else if (held.Count == 0)
        {
            creditS = Math.Max(0, creditS * (1 - Math.Min(pauseS / CreditMemoryS, 1)) + periodS - pauseS);
            LastFrameAtS = nowS;
            delay.Push(values);
            return;
        }

        LastFrameAtS = nowS;
        held.Add(values.ToArray());
        if (UnexplainedS - creditS <= 0)
            Release();
    }

    public override void Lost(int frames)
    {
        for (int i = 0; i < frames && Interruption is null && !Log.IsFull; i++)
            Frame([], double.NaN);
    }

    public override void Tick()
    {
        if (held.Count > 0 && NowS - resumedAtS >= CatchUpS)
            Release();
    }

    public override void Finish()
    {
        Release();
        delay.Drain();
    }

    private void Release()
    {
        if (held.Count == 0)
            return;
        if (knownBreak is var (reason, leastS))
            InsertGap(Math.Max(UnexplainedS, leastS), reason);
        else if (UnexplainedS - creditS > leastGapS / 2)
            InsertGap(UnexplainedS, "the device was silent");
        held.ForEach(frame => delay.Push(frame));
        held.Clear();
        creditS = 0;
    }

    private void InsertGap(double lengthS, string reason)
    {
        delay.Drain();
        long samples = Math.Max(1, (long)Math.Round(lengthS / periodS));
        Log.MarkGap(samples * periodS, reason);
        for (long i = 0; i < samples && !Log.IsFull; i++)
            delay.Push([]);
        delay.Drain();
    }
}
