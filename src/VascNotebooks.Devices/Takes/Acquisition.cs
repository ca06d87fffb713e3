namespace VascNotebooks.Devices;

/// <summary>The loop that reads a port until the take ends: it greets the device, watches for silence and reconnects.</summary>
/// <param name="gate">Guards the intake and the log against the threads that look at them.</param>
/// <param name="afterRead">Called inside the gate.</param>
internal sealed class Acquisition(RecordOptions options, IPort port, Intake intake, TakeLog log, Lock gate, Action afterRead)
{
    // A board that is still booting misses its commands, so they are sent again.
    private const double GreetAgainS = 3;
    private const double FramesToAwait = 5;

    // Frames may come late, so a take whose time is up waits this long for them.
    private const double GraceS = 5;
    private const double ReopenEveryS = 0.1;
    private const double ShortfallToIgnoreS = 0.1;
    private const int MostReadsAtStop = 32;
    private const string HungUp = "the device hung up";

    private readonly byte[] chunk = new byte[IPort.ChunkBytes];
    private readonly double openedAtS = port.NowS;
    private double reopenedAtS = double.NegativeInfinity;
    private volatile bool isStopping, isConnected = true;

    public bool IsConnected => isConnected;

    private bool MustStop => isStopping || log.File?.Failure is not null;

    private double PeriodS => log.HasBegun ? 1 / log.RateHz : 0;

    private bool IsWaitOver => !intake.HasFrames && port.NowS - openedAtS >= options.FirstDataTimeoutS;

    public void Stop() => isStopping = true;

    /// <summary>The port must be open.</summary>
    public TakeEnd Run()
    {
        while (true)
        {
            try
            {
                return Listen();
            }
            catch (HangUpException hangUp)
            {
                if ((hangUp.IsEndOfData ? TakeEnd.Complete : Reconnect()) is { } end)
                    return end;
            }
        }
    }

    /// <summary>Whether so little is missing from a take that its device's going away did not cut it short.</summary>
    public bool IsAllButComplete() => log.EndS >= options.LimitS - Math.Max(ShortfallToIgnoreS, PeriodS);

    private TakeEnd Listen()
    {
        double greetedAtS = Greet();
        TakeEnd? end;
        while ((end = Verdict()) is null)
        {
            Feed(chunk.AsSpan(0, port.Read(chunk)));
            if (intake.Decoder.StartCommands.IsEmpty || port.NowS - greetedAtS < GreetAgainS + FramesToAwait / (intake.Decoder.RateHz ?? 1))
                continue;
            if (intake.IsAwaitingFrames || intake.SilenceS > options.FirstDataTimeoutS)
            {
                Restart("the device was silent");
                greetedAtS = Greet();
            }
        }

        TakeLeave();
        return end.Value;
    }

    private TakeEnd? Verdict()
    {
        double leastSilenceS = 1 + 3 * PeriodS;
        // A device that has just come back gets as long to boot as it did at first.
        bool isBooting = intake.IsAwaitingFrames && port.NowS - reopenedAtS < options.FirstDataTimeoutS;
        bool isTimeUp = intake.NowS > options.LimitS + Math.Min(GraceS, options.ReconnectTimeoutS)
            || (intake.SilenceS > options.ReconnectTimeoutS && !isBooting);
        return log.IsFull ? TakeEnd.Complete
            : MustStop ? TakeEnd.Stopped
            : intake.HasChanged ? TakeEnd.Disconnected
            : IsWaitOver || (isTimeUp && intake.SilenceS > leastSilenceS) ? TakeEnd.Silent
            : null;
    }

    private double Greet()
    {
        var device = new Dialogue(port);
        try
        {
            intake.Decoder.Greet(device);
        }
        finally
        {
            Feed(device.Heard);
        }

        return port.NowS;
    }

    // Keeps what has already arrived, and leaves the device idle.
    private void TakeLeave()
    {
        try
        {
            for (int reads = 0; reads < MostReadsAtStop && isStopping && port.Read(chunk) is > 0 and int count; reads++)
                Feed(chunk.AsSpan(0, count));
            new Dialogue(port).Send(intake.Decoder.StopCommands);
        }
        catch (HangUpException)
        {
            // The take is over anyway.
        }
    }

    // Null once the port is open again.
    private TakeEnd? Reconnect()
    {
        isConnected = false;
        port.Close();
        Restart(HungUp);
        double hungUpAtS = port.NowS, triedAtS = hungUpAtS;
        while (!MustStop && !log.IsFull)
        {
            if (!port.CanReturn || IsWaitOver || intake.NowS >= options.LimitS || port.NowS - hungUpAtS >= options.ReconnectTimeoutS)
                return TakeEnd.Disconnected;
            port.Pause();
            Feed([]);
            if (port.NowS - triedAtS < ReopenEveryS)
                continue;
            triedAtS = port.NowS;
            if (TryOpen())
                return null;
        }

        return log.IsFull ? TakeEnd.Complete : TakeEnd.Stopped;
    }

    private bool TryOpen()
    {
        try
        {
            port.Open();
            (isConnected, reopenedAtS) = (true, port.NowS);
            lock (gate)
                intake.Interrupted(HungUp);
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private void Restart(string reason)
    {
        lock (gate)
            intake.Restart(reason);
    }

    private void Feed(ReadOnlySpan<byte> bytes)
    {
        lock (gate)
        {
            intake.Feed(bytes);
            afterRead();
            log.FlushIfDue();
        }
    }
}
