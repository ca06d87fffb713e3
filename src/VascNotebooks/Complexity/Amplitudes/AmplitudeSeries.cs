using System.Collections.Immutable;
using VascNotebooks.Beats;
using VascNotebooks.Cycles;
using VascNotebooks.Numerics;
using VascNotebooks.Results;
using VascNotebooks.Signals;
using VascNotebooks.Tables;

namespace VascNotebooks.Complexity;

/// <param name="OnsetS">The trough before the peak with the published detector; the foot with the default one.</param>
/// <param name="Ac">From trough to peak, in the PPG's unit.</param>
/// <param name="Dc">The PPG's level at the trough. It means nothing if the device filters the level out.</param>
/// <param name="IntervalS">Since the previous pulse: peak to peak with the published detector, foot to foot with the default one.</param>
/// <param name="Reason">Why it was rejected; null if it was accepted.</param>
public sealed record PulseAmplitude(double OnsetS, double PeakS, double Ac, double Dc, double IntervalS, string? Reason)
{
    public bool Accepted => Reason is null;
}

/// <summary>The pulse amplitudes of one PPG channel.</summary>
public sealed record AmplitudeSeries : AnalysisResult
{
    private readonly string screening;

    internal AmplitudeSeries(PulseSeries found, AmplitudeOptions options, PulseAmplitude[] pulses)
        : base(Provenance.Of(found.Signal.Name, options, found.Signal)
            .With(options.Detector == PulseMethod.Default ? found.Provenance.Edits : []))
    {
        (Signal, IsInverted, Coverage, Options, Pulses) = (found.Signal, found.IsInverted, found.Coverage, options, [.. pulses]);
        (Warnings, screening) = (found.Warnings, found.Findings.Screened.Methods());
    }

    public Signal Signal { get; }

    public bool IsInverted { get; }

    /// <summary>The share of the signal that the default detector finds usable.</summary>
    public double Coverage { get; }

    public AmplitudeOptions Options { get; }

    /// <summary>In order of time, rejected ones included.</summary>
    public ImmutableArray<PulseAmplitude> Pulses { get; }

    public override ImmutableArray<Citation> Citations => [Papers.Udhayakumar2023];

    /// <summary>The published detector's smoothed, low-passed and baseline signals. Empty for the default detector.</summary>
    internal ImmutableArray<Signal> Stages { get; init; } = [];

    /// <summary>
    /// The series that the paper analyses: the accepted AC amplitudes with an onset from <paramref name="fromS"/> up to
    /// <paramref name="toS"/>, joined. It has a sample per pulse, at a nominal 1 Hz.
    /// </summary>
    public Signal Ac(double fromS = double.NegativeInfinity, double toS = double.PositiveInfinity) => Signal.Wrap(
        [.. Pulses.Where(pulse => pulse.Accepted && pulse.OnsetS >= fromS && pulse.OnsetS < toS).Select(pulse => pulse.Ac)],
        rateHz: 1, $"{Signal.Name} AC amplitude", Signal.Unit, isSimulated: IsSimulated)
        .WithEdits([.. Provenance.Edits.Where(edit => edit.TimeS < toS && edit.EndS >= fromS)]);

    public override string Methods() => $"The PPG was channel '{Signal.Name}'. {screening}{Options.Describe()} {GainSteps.Assumption}" +
        Provenance.EditsSentence;

    public override Table ToTable() => Table.Of(Pulses)
        .Add("channel", _ => Signal.Name)
        .Add("time_s", pulse => pulse.OnsetS)
        .Add("peak_s", pulse => pulse.PeakS)
        .Add("ac", pulse => pulse.Ac)
        .Add("dc", pulse => pulse.Dc)
        .Add("interval_s", pulse => pulse.IntervalS)
        .Add("accepted", pulse => pulse.Accepted)
        .Add("reason", pulse => pulse.Reason)
        .Build();

    public override Summary Summarize() => new()
    {
        ["channel"] = Signal.Name,
        ["detector"] = Options.Detector,
        ["polarity"] = IsInverted ? Polarity.Inverted : Polarity.Upright,
        ["beats"] = Pulses.Length,
        ["accepted"] = Pulses.Count(pulse => pulse.Accepted),
        ["coverage"] = Coverage,
        ["median_ac"] = Finite.Median(Ac().Samples),
        ["median_dc"] = Finite.Median(Pulses.Where(pulse => pulse.Accepted).Select(pulse => pulse.Dc)),
    };
}
