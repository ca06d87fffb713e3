namespace VascNotebooks.Devices.Tests;

/// <summary>A port that delivers bytes at set times on a clock of its own, so that minutes of waiting take no time.</summary>
internal sealed class ScriptedPort : IPort
{
    private readonly Queue<(double AtS, byte[] Bytes, double BackAtS)> script = [];
    private double scriptS, backAtS;

    public double NowS { get; private set; }

    public bool CanReturn => true;

    public List<byte> Commands { get; } = [];

    public ScriptedPort Wait(double seconds)
    {
        scriptS += seconds;
        return this;
    }

    public ScriptedPort Send(byte[] bytes)
    {
        foreach (var chunk in bytes.Chunk(IPort.ChunkBytes))
            script.Enqueue((scriptS, chunk, 0));
        return this;
    }

    public ScriptedPort Send(string text) => Send(Wire.Text(text));

    /// <summary>Text lines, evenly paced.</summary>
    public ScriptedPort Stream(int from, int count, double rateHz, Func<int, FormattableString> line) =>
        Enumerable.Range(from, count).Aggregate(this, (port, i) => port.Wait(1 / rateHz).Send(Wire.Lines(i, 1, line)));

    public ScriptedPort HangUp(double forS)
    {
        script.Enqueue((scriptS, null, scriptS + forS));
        return Wait(forS);
    }

    public Take Record(TempFolder folder, RecordOptions options) =>
        Recorder.Start(options with { Path = folder.PathOf("take.csv") }, this).Wait();

    public void Open()
    {
        if (NowS < backAtS)
            throw new InputException("Unplugged.");
    }

    public int Read(byte[] chunk)
    {
        if (!script.TryPeek(out var next) || next.AtS > NowS + IPort.PollS)
        {
            Pause();
            return 0;
        }

        (NowS, backAtS) = (Math.Max(NowS, next.AtS), script.Dequeue().BackAtS);
        (next.Bytes ?? throw new HangUpException()).CopyTo(chunk, 0);
        return next.Bytes.Length;
    }

    public void Write(byte command) => Commands.Add(command);

    public void Pause() => NowS += IPort.PollS;

    public void Close() { }

    public void Dispose() { }
}
