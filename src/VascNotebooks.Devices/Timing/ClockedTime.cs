using VascNotebooks.Formats.Sheets;

namespace VascNotebooks.Devices;

/// <summary>
/// Time from the device's clock, which the file keeps as it came. A stamp that does not follow the last one waits for the next, which
/// shows whether it was damaged, frames were lost or the device restarted.
/// </summary>
internal sealed class ClockedTime(TakeLog log, IPort port, DeviceDecoder decoder, double? statedRateHz) : Timekeeper(log, port)
{
    // The rate is measured on the first frames: those of this long by either clock.
    private const double MeasureForHostS = 0.4;
    private const double MeasureForDeviceS = 4;
    private const int MostFramesToMeasure = 50_000;
    private const double SameRate = 0.005;

    // A field that falls more often than this among the first frames is a signal, and no clock.
    private const int EarlyFallsToForgive = 3;
    private const double FallingShareToForgive = 0.05;

    // A step of this many periods has lost a frame. Each stamp pulls the expected time a little, which averages out jitter and rounding.
    private const double LossStep = 1.6;
    private const double Pull = 0.1;

    // The device's clock is believed while it runs ahead of the computer's by less than this, or after a break lags it by less.
    private const double MostLeadS = 60;
    private const double MostLagS = 2;

    private readonly List<(double TimeS, double[] Values)> early = [];
    private readonly double startedAtS = port.NowS;
    private Stamped? doubtful;
    private double lastClockS = double.NaN, lastAcceptedAtS, offsetS, timeS, expectedS, periodS = double.NaN;
    private int earlyFalls;

    public override double PositionS => timeS + (double.IsNaN(periodS) ? 0 : periodS);

    public override bool IsSettled => doubtful is null;

    public override void Frame(ReadOnlySpan<double> values, double clockS)
    {
        LastFrameAtS = NowS;
        if (doubtful is { } earlier)
            Resolve(earlier, clockS);
        double stepS = Step(lastClockS, clockS);
        if (Interruption is null && stepS >= 0 && stepS < LossStep * periodS)
            Accept(values, clockS, LastFrameAtS);
        else
            doubtful = new Stamped(values.ToArray(), clockS, LastFrameAtS);
    }

    // The clock shows what was lost.
    public override void Lost(int frames) { }

    public override void Tick()
    {
        if (early.Count > 2 && NowS - startedAtS >= MeasureForHostS)
            Begin();
    }

    public override void Finish()
    {
        if (doubtful is { } last && (double.IsNaN(lastClockS) || Step(lastClockS, last.ClockS) is >= 0 and < MostLagS))
            Accept(last.Values, last.ClockS, last.ArrivedAtS);
        doubtful = null;
        if (early.Count > 0)
            Begin();
    }

    private double Step(double fromS, double toS) =>
        double.IsFinite(decoder.ClockWrapS) ? Math.IEEERemainder(toS - fromS, decoder.ClockWrapS) : toS - fromS;

    private void Resolve(Stamped frame, double nextClockS)
    {
        doubtful = null;
        double before = Step(lastClockS, frame.ClockS), after = Step(frame.ClockS, nextClockS);
        bool isDamaged = double.IsNaN(before) ? after is < 0 or > MostLagS
            : Step(lastClockS, nextClockS) >= 0 ? before < 0 || after < 0
            : before < 0 && after < 0;
        if (!Log.HasBegun && after < 0 && ++earlyFalls > EarlyFallsToForgive + early.Count * FallingShareToForgive)
            throw NotAClock();
        if (!isDamaged)
            Accept(frame.Values, frame.ClockS, frame.ArrivedAtS);
    }

    private void Accept(ReadOnlySpan<double> values, double clockS, double arrivedAtS)
    {
        double stepS = Step(lastClockS, clockS), pauseS = arrivedAtS - lastAcceptedAtS;
        if (double.IsNaN(lastClockS))
            stepS = 0;
        else if (stepS < 0 || stepS > pauseS + MostLeadS || (Interruption is not null && stepS < pauseS - MostLagS))
            stepS = Bridge(pauseS);
        if (Interruption is not null && stepS > LossStep * periodS)
            Log.MarkGap(stepS - periodS, Interruption);

        // The time is the clock plus an offset that changes only at a wrap or a break, so rounding errors do not add up.
        if (!(Math.Abs(stepS - (clockS - lastClockS)) < 1e-9))
            offsetS = timeS + stepS - clockS;
        (timeS, lastClockS, lastAcceptedAtS, Interruption) = (clockS + offsetS, clockS, arrivedAtS, null);
        if (Log.HasBegun)
            Write(timeS, values);
        else
            Hold(values);
    }

    // The clock has started afresh, so the computer's says how long the gap was. Whole periods keep the samples on one grid.
    private double Bridge(double pauseS)
    {
        Interruption ??= "the device's clock jumped";
        return Log.HasBegun ? expectedS - timeS + Math.Max(2, Math.Round(pauseS / periodS)) * periodS : pauseS;
    }

    private void Hold(ReadOnlySpan<double> values)
    {
        early.Add((timeS, values.ToArray()));
        if ((timeS >= MeasureForDeviceS && early.Count > 2) || early.Count >= MostFramesToMeasure)
            Begin();
    }

    private void Begin()
    {
        double? measuredHz = TimelineFit.Of([.. early.Select(frame => frame.TimeS)], errorS: 1e-9)?.RateHz;
        double rateHz = measuredHz is not { } measured || Math.Abs(statedRateHz / measured - 1 ?? 1) <= SameRate
            ? statedRateHz ?? throw NotAClock()
            : measured;
        if (rateHz > RecordOptions.MostRateHz)
            throw NotAClock();
        if (statedRateHz is { } stated && stated != rateHz)
            Log.Warn(Invariant(
                $"By its own clock the device samples at {rateHz:0.##} Hz, not at the stated {stated} Hz. The take follows the clock."));
        (periodS, expectedS) = (1 / rateHz, -1 / rateHz);
        Log.Begin(decoder.Channels, rateHz);
        early.ForEach(frame => Write(frame.TimeS, frame.Values));
        early.Clear();
    }

    private void Write(double atS, ReadOnlySpan<double> values)
    {
        long steps = Math.Max(1, (long)((atS - expectedS) / periodS + 2 - LossStep));
        expectedS = double.Lerp(expectedS + steps * periodS, atS, Pull);
        Log.Add(atS, values, skippedBefore: steps - 1);
        if (atS > MeasureForDeviceS && !Log.IsFull)
            periodS = atS / (Log.Samples - 1);
    }

    private static InputException NotAClock() => new(
        "The clock field does not rise steadily from line to line. Print micros() or millis() as the first field and give its unit " +
        "with --clock, or leave the clock out and give --rate.");

    private sealed record Stamped(double[] Values, double ClockS, double ArrivedAtS);
}
