using System.Collections.Immutable;
using VascNotebooks.Beats.Detection;
using VascNotebooks.Signals;
using VascNotebooks.Tables;

namespace VascNotebooks.Beats;

public static class Pulses
{
    /// <summary>
    /// Finds the foot, peak and amplitude of every pulse in a PPG or in arterial pressure. Either sign gives the same times. A signal
    /// without pulses gives none, and a warning with the reason.
    /// </summary>
    public static PulseSeries Find(Signal pulse, BeatOptions? options = null) => FindIn(pulse, options, pulse.Name);

    /// <param name="source">The name under which the result is shown.</param>
    internal static PulseSeries FindIn(Signal pulse, BeatOptions? options, string source)
    {
        options = (options ?? new BeatOptions()).Validated();
        return new PulseSeries(source, pulse, options, BeatSearch.Run(pulse, options, PulseDetector.Kind));
    }
}

/// <summary>The pulses of one PPG or pressure channel.</summary>
public sealed record PulseSeries : BeatTrain
{
    internal PulseSeries(string source, Signal pulse, BeatOptions options, Findings findings) : base(source, pulse, options, findings) =>
        Pulses = [.. Marks.Select(m =>
            new Pulse(m.TimeS, m.PeakS, m.Amplitude, m.IntervalS, m.Quality, m.Accepted, m.Reason) { IsEctopic = m.IsEctopic })];

    /// <summary>In order of time, rejected ones included.</summary>
    public ImmutableArray<Pulse> Pulses { get; }

    public override string Methods() =>
        $"Pulses in {Signal.Name} were found with VascNotebooks {Provenance.Version} among the peaks of the smoothed slope, by dynamic " +
        "programming over their steepness and rhythm. Feet were timed by intersecting tangents, and amplitudes taken " +
        Invariant($"from trough to peak, after zero-phase smoothing to about {12 * Options.Tempo:0} Hz. ") + SharedMethods();

    public override Table ToTable() => Table.Of(Pulses)
        .Add("time_s", pulse => pulse.FootS)
        .Add("peak_s", pulse => pulse.PeakS)
        .Add("amplitude", pulse => pulse.Amplitude)
        .Add("interval_s", pulse => pulse.IntervalS)
        .Add("hr_bpm", pulse => 60 / pulse.IntervalS)
        .Add("quality", pulse => pulse.Quality)
        .Add("ectopic", pulse => pulse.IsEctopic)
        .Add("accepted", pulse => pulse.Accepted)
        .Add("reason", pulse => pulse.Reason)
        .Build();
}
