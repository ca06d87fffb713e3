using VascNotebooks.Numerics;
using VascNotebooks.Signals;
using VascNotebooks.Studies;
using VascNotebooks.Tables;

namespace VascNotebooks.Simulation;

/// <summary>Passes a simulated or a real recording through a lab's sensors, to see what an analysis makes of them.</summary>
public static class SensorChain
{
    private const double BlockS = 2;
    private const int MostBlocks = 200;

    // A cuff's two steps, as shares of the pulse's height, and how long it holds each.
    private const double FirstStep = 0.55, SecondStep = 0.3, StepS = 0.85;

    /// <summary>The faults act in the order given. The result is labelled as simulated, even if the recording was real.</summary>
    public static Recording Apply(Recording recording, params IEnumerable<SensorFault> faults) =>
        Through(Checked(faults, recording.Name, recording.Signals), recording);

    /// <summary>The same for each recording of a study, as it is opened. A fault passes over a device that lacks its channel.</summary>
    public static Study Apply(Study study, params IEnumerable<SensorFault> faults)
    {
        IEnumerable<string> files = study.Spans.Take(1).SelectMany(span =>
            StudyFile.FurtherFiles(span).Select(cell => cell.Value).Prepend(span.File));
        SensorFault[] chain = Checked(faults, study.Name, [.. files.SelectMany(file => study.Open(file).Signals)]);
        return new Study(study.Name, study.Spans, file => Through(chain, study.Open(file))) { IsSimulated = true };
    }

    private static Recording Through(SensorFault[] chain, Recording recording) => recording with
    {
        Signals =
            [.. recording.Signals.Select(signal => chain.Where(fault => Meets(fault, signal)).Aggregate(signal, Disturb).AsSimulated())],
    };

    private static SensorFault[] Checked(IEnumerable<SensorFault> faults, string source, IReadOnlyCollection<Signal> signals) =>
    [
        .. faults.Select(fault => signals.Any(signal => Meets(fault, signal)) ? fault.Validated() : throw new InputException(
            $"--sensor {Summary.Spell(fault.Kind)} acts on '{fault.Channel ?? ChannelNames.Describe(UsualKind(fault))}', which " +
            $"'{source}' lacks. Give channel=NAME, with one of {string.Join(", ", signals.Select(signal => signal.Name))}.")),
    ];

    private static bool Meets(SensorFault fault, Signal signal) =>
        fault.Channel?.Trim().Equals(signal.Name, StringComparison.OrdinalIgnoreCase)
        ?? (UsualKind(fault) is var kind && kind == ChannelKind.Ppg ? ChannelNames.IsSite(signal) : ChannelNames.IsOfKind(signal, kind));

    private static ChannelKind UsualKind(SensorFault fault) => fault.Kind switch
    {
        SensorFaultKind.Hum or SensorFaultKind.Spikes => ChannelKind.Ecg,
        SensorFaultKind.Calibration or SensorFaultKind.Drift or SensorFaultKind.Delay => ChannelKind.Abp,
        _ => ChannelKind.Ppg,
    };

    private static Signal Disturb(Signal signal, SensorFault fault)
    {
        (double low, double height) = TypicalBeat(signal, signal.StartS, signal.EndS);
        double fromS = Math.Max(fault.FromS, signal.StartS);
        Signal During(Func<double, double, double> change) => signal.WithSamples([.. signal.Samples.Select((value, i) =>
            signal.TimeAt(i) is var timeS && timeS >= fault.FromS && timeS < fault.ToS && !double.IsNaN(value)
                ? change(timeS - fromS, value) : value)]);
        return fault.Kind switch
        {
            SensorFaultKind.HighPass => HighPassed(signal, fault.Value),
            SensorFaultKind.Clip => During((_, value) => Math.Min(value, low + fault.Value * height)),
            SensorFaultKind.Gain => During((_, value) => low + fault.Value * (value - low)),
            SensorFaultKind.AutoGain => During(AutoGain(signal, fault.Value, fromS, low, height)),
            SensorFaultKind.Hum => During((sinceS, value) => value + fault.Size * height * double.CosPi(2 * fault.Value * sinceS - 0.4)),
            SensorFaultKind.Spikes => During((sinceS, value) => value + fault.Size * height * Spike(sinceS, fault, signal.RateHz)),
            SensorFaultKind.Calibration =>
                During((sinceS, value) => (sinceS + fault.Value / 2) % fault.Value is var intoS && intoS < 2 * StepS
                ? low + height * ((intoS < StepS ? FirstStep : SecondStep) + 0.002 * Math.Sin(40 * intoS))
                : value),
            SensorFaultKind.Drift =>
                signal.AtRate(signal.RateHz / (1 + fault.Value / 1e6)).ResampleOnto(signal.RateHz, signal.StartS, signal.Length),
            _ => signal.Shift(fault.Value).ResampleOnto(signal.RateHz, signal.StartS, signal.Length),
        };
    }

    // The medians, over blocks, of the lowest value and of the range.
    private static (double Low, double Height) TypicalBeat(Signal signal, double fromS, double toS)
    {
        int count = (int)Math.Clamp((toS - fromS) / BlockS, 1, MostBlocks);
        Extremes[] blocks = [.. Enumerable.Range(0, count).Select(k => fromS + k * (toS - fromS) / count)
            .Select(startS => Extremes.Of(signal.Span[signal.FirstIndexFrom(startS)..signal.FirstIndexFrom(startS + BlockS)]))
            .Where(block => block.Range >= 0)];
        return (Finite.Median(blocks.Select(block => block.Low)), Finite.Median(blocks.Select(block => block.Range)));
    }

    private static Signal HighPassed(Signal signal, double cornerHz)
    {
        double[] samples = [.. signal.Samples];
        SosFilter filter = FilterDesign.HighPass(cornerHz, signal.RateHz, order: 1);
        foreach (SampleRun run in signal.Runs())
            filter.Forward(samples.AsSpan(run.Start, run.Length));
        return signal.WithSamples(samples);
    }

    // The share of a sample's period that a spike covers. One that is briefer than the period is taken at its worst, as one full sample.
    private static double Spike(double sinceS, SensorFault fault, double rateHz)
    {
        double width = fault.WidthMs / 1000 * rateHz, into = (sinceS + 0.5 / fault.Value) % (1 / fault.Value) * rateHz;
        return width <= 1 ? (into < 1 - 1e-6 || into > rateHz / fault.Value - 1e-6 ? 1 : 0)
            : Math.Clamp(Math.Min(into, width + 1 - into), 0, 1);
    }

    // The amplifier looks at the last block's height, and its gain moves towards what would restore the wanted one.
    private static Func<double, double, double> AutoGain(Signal signal, double timeConstantS, double fromS, double low, double wanted)
    {
        double height = wanted, seen = wanted, nextS = BlockS, step = 1 - Math.Exp(-1 / (timeConstantS * signal.RateHz));
        return (sinceS, value) =>
        {
            if (sinceS >= nextS)
                (seen, nextS) = (TypicalBeat(signal, fromS + sinceS - BlockS, fromS + sinceS).Height is > 0 and var last ? last
                    : seen, sinceS + BlockS);
            height += step * (seen - height);
            return low + wanted / height * (value - low);
        };
    }
}
