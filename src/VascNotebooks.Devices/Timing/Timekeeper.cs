namespace VascNotebooks.Devices;

/// <summary>Gives each frame its time in the take. The computer's clock only ever measures a gap.</summary>
internal abstract class Timekeeper(TakeLog log, IPort port) : IFrameSink
{
    /// <summary>When the last frame came, by the computer's clock.</summary>
    public double LastFrameAtS { get; protected set; } = port.NowS;

    /// <summary>The take's time just after the last frame, whether or not that has been written yet.</summary>
    public abstract double PositionS { get; }

    /// <summary>False while frames wait for a verdict on their time.</summary>
    public abstract bool IsSettled { get; }

    protected TakeLog Log => log;

    protected double NowS => port.NowS;

    /// <summary>Why the next frame will not follow the last one; null if it will.</summary>
    protected string? Interruption { get; set; }

    protected double InterruptedUntilS { get; private set; }

    public abstract void Frame(ReadOnlySpan<double> values, double clockS);

    public abstract void Lost(int frames);

    /// <summary>Called again as the port reopens, since no frame can be older than that.</summary>
    public void Interrupted(string reason) => (Interruption, InterruptedUntilS) = (Interruption ?? reason, NowS);

    /// <summary>Called between reads, so that frames are never held back for long.</summary>
    public abstract void Tick();

    /// <summary>Writes whatever is held back.</summary>
    public abstract void Finish();
}
