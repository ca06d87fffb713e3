using System.Collections.Immutable;
using VascNotebooks.Beats;
using VascNotebooks.Cycles;
using VascNotebooks.Cycles.Timing;
using VascNotebooks.Results;
using VascNotebooks.Signals;
using VascNotebooks.Tables;
using VascNotebooks.Transit.Timing;

namespace VascNotebooks.Transit;

/// <summary>The arrival times, transit times and pressures of every beat in one recording.</summary>
public sealed record TransitSeries : AnalysisResult
{
    internal TransitSeries(
        Recording recording, TransitChannels channels, TransitOptions options, CycleSeries cycles,
        ImmutableArray<TransitBeat> beats, ImmutableArray<TransitSite> sites, ScgEnsemble? ensemble)
        : base(Provenance.Of(recording.Name, Settings(options), channels.All).With(cycles.Provenance.Edits)) =>
        (Cycles, Channels, Options, Beats, Sites, Ensemble) = (cycles, channels, options, beats, sites, ensemble);

    public TransitOptions Options { get; }

    /// <summary>The heartbeats and pulses that were timed, with each channel's delay and drift.</summary>
    public CycleSeries Cycles { get; }

    /// <summary>In order of time, rejected ones included.</summary>
    public ImmutableArray<TransitBeat> Beats { get; }

    public ImmutableArray<TransitSite> Sites { get; }

    /// <summary>Null without a usable SCG.</summary>
    public ScgEnsemble? Ensemble { get; }

    /// <summary>The share of beats that have an aortic opening.</summary>
    public double AoCoverage => (double)Beats.Count(beat => !double.IsNaN(beat.IvctMs)) / Math.Max(1, Beats.Length);

    /// <summary>The share of beats that are accepted and have a foot at every site and, if the SCG is usable, an aortic opening.</summary>
    public double Coverage => (double)Beats.Count(beat => beat.Accepted && (Ensemble is null ? !Sites.IsEmpty : !double.IsNaN(beat.IvctMs))
        && beat.Sites.All(site => !double.IsNaN(site.PatMs))) / Math.Max(1, Beats.Length);

    public override ImmutableArray<Citation> Citations => [Papers.DiRienzo2022];

    internal TransitChannels Channels { get; }

    internal ImmutableArray<Marker> Events => Cycles.Events;

    /// <summary>For each site, <see cref="SiteArrivals.LeadsMs"/>.</summary>
    internal double[][] ParabolaLeadsMs { get; init; } = [];

    /// <summary>Set when the recording was merged from two devices for this measurement.</summary>
    internal ClockAlignment? Alignment { get; init; }

    /// <summary>A column of <see cref="ToTable"/>, such as <c>ptt_finger_ms</c>, with NaN for the rejected beats.</summary>
    public ImmutableArray<double> Values(string variable) => AcceptedOnly(ToTable()[variable]);

    public override Table ToTable()
    {
        TableBuilder<TransitBeat> table = Table.Of(Beats)
            .Add(TransitColumns.Time, beat => beat.TimeS)
            .Add(TransitColumns.Hr, beat => beat.HrBpm)
            .Add(TransitColumns.Ivct, beat => beat.IvctMs)
            .Add(TransitColumns.Sbp, beat => beat.SbpMmHg)
            .Add(TransitColumns.Dbp, beat => beat.DbpMmHg);
        foreach ((int index, TransitSite site) in Sites.Index())
        {
            table.Add(TransitColumns.Pat(site.Name), beat => beat.Sites[index].PatMs)
                .Add(TransitColumns.Ptt(site.Name), beat => beat.Sites[index].PttMs)
                .Add(TransitColumns.Pwv(site.Name), beat => beat.Sites[index].PwvMPerS);
        }

        return table
            .Add("ao_confidence", beat => beat.AoConfidence)
            .Add(TransitColumns.Accepted, beat => beat.Accepted)
            .Add("reason", beat => beat.Reason)
            .Build();
    }

    public override Summary Summarize() => new()
    {
        ["beats"] = Beats.Length,
        ["accepted"] = Beats.Count(beat => beat.Accepted),
        ["coverage"] = Coverage,
        ["ecg"] = Channels.Ecg.Name,
        ["scg"] = Channels.Scg?.Name,
        ["abp"] = Channels.Abp?.Name,
        ["ptt_available"] = Ensemble is not null && !Sites.IsEmpty,
        ["ao_ms"] = Ensemble?.AoMs,
        ["ao_coverage"] = Channels.Scg is null ? null : AoCoverage,
        ["scg_polarity"] = Ensemble is null ? null : Ensemble.IsInverted ? Polarity.Inverted : Polarity.Upright,
        ["foot"] = Options.Foot,
        ["alignment"] = Alignment?.Summarize(),
        ["sites"] = Table.Of(Sites)
            .Add("name", site => site.Name)
            .Add("distance_cm", site => site.DistanceCm)
            .Add("polarity", site => Summary.Spell(site.IsInverted ? Polarity.Inverted : Polarity.Upright))
            .Add("coverage", site => site.Coverage)
            .Add("median_pat_ms", site => site.MedianPatMs)
            .Add("pairing_ambiguous", site => site.IsPairingAmbiguous)
            .Add("drift_ppm", site => Cycles.Ppgs[Sites.IndexOf(site)].DriftPpm)
            .Build(),
        ["variables"] = Variables(),
    };

    public override string Methods() => Procedure() + Provenance.EditsSentence;

    /// <summary>The methods without this recording's own corrections, for a cohort to quote.</summary>
    internal string Procedure() => string.Join(' ', new[]
    {
        $"Beats were timed at the R peak of the ECG and analysed after Di Rienzo et al. (2022) with VascNotebooks {Provenance.Version}.",
        Alignment?.Methods,
        Ensemble is null ? "Aortic opening was not available, so only arrival times were measured." : OpeningMethods(),
        Sites.IsEmpty ? null : $"The foot of each PPG pulse ({string.Join(", ", Sites.Select(site => site.Name))}) was {FootMethods()}.",
        Cycles.SharedMethods() is { Length: > 0 } shared ? shared : null,
        Sites.IsEmpty ? null : "PAT is foot less R peak.",
        Sites.IsEmpty || Ensemble is null ? null : "PTT is foot less aortic opening, and PWV is path length over PTT.",
        Channels.Abp is null ? null : Invariant($"SBP and DBP are the extremes of pressure, low-passed at {Pressures.LowPassHz} Hz, ") +
            (Options.PublishedPressureWindow ? "from 150 ms before one R peak to 150 ms before the next." : "in the beat's own pulse."),
        "Doubtful and ectopic beats were left out of statistics, and no difference was taken across a missing beat.",
    }.OfType<string>());

    internal static Summary Settings(TransitOptions options)
    {
        Summary settings = Summary.FromProperties(options), distances = new();
        foreach ((string site, double distanceCm) in options.DistancesCm.OrderBy(entry => entry.Key, StringComparer.Ordinal))
            distances[site] = distanceCm;
        settings["distances_cm"] = distances;
        return settings;
    }

    /// <summary>The mean and variability of each variable that has values.</summary>
    internal Table Variables() => Table.Of(ToTable().Columns
            .Where(column => TransitColumns.IsVariable(column.Name))
            .Select(column => (column.Name, Spread: Poincare.Of(AcceptedOnly(column))))
            .Where(variable => variable.Spread.N > 0))
        .Add("variable", variable => variable.Name)
        .AddSpread(variable => variable.Spread)
        .Build();

    private ImmutableArray<double> AcceptedOnly(Column column) =>
        [.. column.Numbers().Select((value, i) => Beats[i].Accepted ? value : double.NaN)];

    private string OpeningMethods() =>
        Invariant($"The seismocardiogram was high-passed at {AorticOpening.HighPassHz} Hz") +
        (AorticOpening.IsLowPassed(Channels.Scg!) ? Invariant($" and low-passed at {AorticOpening.LowPassHz} Hz") : "") +
        ", at zero phase. Aortic opening was " +
        (Options.PinnedAoMs is null ? "taken as the peak after mitral closure and its trough" : "pinned by the user") +
        " on the ensemble beat, and followed from beat to beat with a running template; beats that correlated with it below " +
        Invariant($"{Options.MinimumAoConfidence} were left blank. IVCT is aortic opening less R peak.");

    private string FootMethods() => Options.Foot switch
    {
        FootMethod.Tangent => "the intersection of the tangent to the steepest upstroke with the level of the trough",
        FootMethod.Parabola => "the vertex of a parabola through 13 points around the minimum of a 5-point moving average at 200 Hz",
        _ => Feet.Definition,
    };
}
