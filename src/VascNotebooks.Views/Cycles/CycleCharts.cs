using VascNotebooks.Beats;
using VascNotebooks.Cycles;
using VascNotebooks.Signals;
using VascNotebooks.Tables;

namespace VascNotebooks.Views;

public static class CycleCharts
{
    private const int MostShaded = 100;

    /// <summary>Heart rate, pressures, and each PPG's arrival time and amplitude, beat by beat. Unusable spans are shaded.</summary>
    public static Figure Plot(this CycleSeries cycles, double fromS = double.NegativeInfinity, double toS = double.PositiveInfinity)
    {
        CardiacCycle[] shown = [.. cycles.Cycles.Where(cycle => cycle.TimeS >= fromS && cycle.TimeS < toS)];
        Panel Trend(Panel panel, Func<CardiacCycle, double> value, string colour) =>
            panel.Line(shown.Select(cycle => cycle.TimeS), shown.Select(cycle => cycle.Accepted ? value(cycle) : double.NaN),
                colour: colour);
        Panel Axes(string label, BeatTrain train, double delayS = 0) =>
            new Panel("Time (s)", label).Shade(Unusable(train, delayS, fromS, toS), colour: Palette.Rejected);

        List<Panel> panels = [Trend(Axes("HR (bpm)", cycles.Heartbeats), cycle => cycle.HrBpm, Palette.Ecg)];
        if (cycles.PressureChannel is { } abp)
        {
            Func<CyclePressure, double>[] levels = [beat => beat.SbpMmHg, beat => beat.MapMmHg, beat => beat.DbpMmHg];
            panels.Add(levels.Aggregate(Axes("SBP, MAP, DBP (mmHg)", abp.Pulses, abp.DeviceDelayS),
                (panel, level) => Trend(panel, cycle => level(cycle.Pressure!), Palette.Pressure)));
        }

        foreach ((int site, PulseChannel? ppg) in cycles.PpgChannels.Index().Where(entry => entry.Item is not null))
        {
            if (cycles.Heartbeats is BeatSeries)
                panels.Add(Trend(Axes($"PAT {ppg!.Name} (ms)", ppg.Pulses, ppg.DeviceDelayS), cycle =>
                    cycle.Ppgs[site].ArrivalMs, Palette.Ppg));
            panels.Add(Trend(Axes($"Amplitude {AxisLabels.Of(ppg!.Pulses.Signal)}", ppg.Pulses, ppg.DeviceDelayS),
                cycle => cycle.Ppgs[site].Amplitude, Palette.Ppg));
        }

        Recording events = new Recording { Events = cycles.Events }.Slice(fromS, toS);
        return new Figure("Beat by beat", cycles, panels.Select((panel, row) => panel.WithEvents(events, labelled: row == 0)));
    }

    // Each is a shape of its own on the page, so only the longest are drawn.
    private static IEnumerable<Marker> Unusable(BeatTrain train, double delayS, double fromS, double toS) => train.UnusableSpans
        .Select(span => (span.Reason, StartS: Math.Max(span.StartS - delayS, fromS), EndS: Math.Min(span.EndS - delayS, toS)))
        .Where(span => span.EndS > span.StartS)
        .Select(span => new Marker(span.Reason, span.StartS, span.EndS - span.StartS))
        .OrderByDescending(marker => marker.DurationS)
        .Take(MostShaded);
}

internal sealed class CycleView : ResultView<CycleSeries>
{
    public override string Title => "Cardiac cycles";

    protected override IEnumerable<object> Parts(CycleSeries result) =>
        [result.Plot(), new CaptionedTable("Channels", (Table)result.Summarize()["channels"]!)];
}
