using VascNotebooks.Devices;

namespace VascNotebooks.Views;

public static class TakeCharts
{
    /// <summary>The take's waveforms from its file, with phases, marks and gaps.</summary>
    public static Figure Plot(this Take take)
    {
        var recording = take.Load();
        var waveforms = recording.Signals.Where((_, index) => take.Channels.ElementAtOrDefault(index)?.IsWaveform != false);
        return (recording with { Signals = [.. waveforms] }).Plot();
    }
}

internal sealed class TakeView : ResultView<Take>
{
    // A longer take would hold up the cell while it is read back.
    private const long MostValuesToDraw = 20_000_000;

    public override string Title => "Take";

    protected override IEnumerable<object> Parts(Take result) =>
        [result.Samples * result.Channels.Length <= MostValuesToDraw ? result.Plot() : "The take is too long to draw unasked: use Plot()."];

    protected override Figure MainFigure(Take result) => result.Plot();
}

internal sealed class RecorderView : ResultView<Recorder>
{
    private const double ShortestPlotS = 2;

    public override string Title => "Recorder";

    protected override IEnumerable<object> Parts(Recorder result)
    {
        if (result.Status.State != RecorderState.Ended)
            yield return "The take goes on while other cells run.";
        if (result.Recent() is { EndS: >= ShortestPlotS, Signals.IsEmpty: false } recent)
            yield return recent.Plot();
    }
}

internal sealed class SerialPortsView : ResultView<SerialPorts>
{
    public override string Title => "Serial ports";

    protected override IEnumerable<object> Parts(SerialPorts result) => [result.ToTable()];
}
