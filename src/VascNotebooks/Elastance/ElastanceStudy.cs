using System.Collections.Immutable;
using VascNotebooks.Numerics;
using VascNotebooks.Results;
using VascNotebooks.Signals;
using VascNotebooks.Statistics;
using VascNotebooks.Studies;
using VascNotebooks.Tables;

namespace VascNotebooks.Elastance;

/// <summary>One subject's peak elastance in one condition, by each method.</summary>
public sealed record SweepPeaks(string Subject, string Label)
{
    public double LockInDynCm { get; internal init; } = double.NaN;

    public double SingleDynCm { get; internal init; } = double.NaN;

    public double MultipleDynCm { get; internal init; } = double.NaN;

    public double MassG { get; internal init; } = double.NaN;

    public double ViscosityDynSCm { get; internal init; } = double.NaN;

    /// <summary>Why values are missing; null if none is.</summary>
    public string? Reason { get; internal init; }
}

/// <summary>The counterpart of Wang's Table 1 for a study of one's own.</summary>
public sealed record ElastanceStudy : AnalysisResult
{
    private ElastanceStudy(Provenance provenance) : base(provenance) { }

    public ImmutableArray<SweepPeaks> Sweeps { get; private init; }

    /// <summary>The share of the sweeps that gave a lock-in peak, from 0 to 1.</summary>
    public double Coverage => (double)Sweeps.Count(row => double.IsFinite(row.LockInDynCm)) / Sweeps.Length;

    /// <summary>Of the single-frequency method with the multiple-frequency one, in dyn/cm, taking all sweeps as independent.</summary>
    public MethodAgreement Agreement => Stat.Agreement(Sweeps.Select(row => row.MultipleDynCm), Sweeps.Select(row => row.SingleDynCm));

    public override ImmutableArray<Citation> Citations => [Papers.Wang2020];

    public override string Methods() =>
        $"Peak wall elastance was estimated in {Sweeps.Length} sweeps by the single- and multiple-frequency methods of Wang et al. " +
        "(2020) and by lock-in demodulation, on the same beats averaged by cardiac phase, after rejecting beats with movement " +
        $"(VascNotebooks {Provenance.Version}).{(IsSimulated ? " The data were simulated." : "")}" + Provenance.EditsSentence;

    public override Table ToTable() => Table.Of(Sweeps)
        .Add("subject", row => row.Subject)
        .Add("label", row => row.Label)
        .Add("lock_in_dyn_cm", row => row.LockInDynCm)
        .Add("single_dyn_cm", row => row.SingleDynCm)
        .Add("multiple_dyn_cm", row => row.MultipleDynCm)
        .Add("mass_g", row => row.MassG)
        .Add("viscosity_dyn_s_cm", row => row.ViscosityDynSCm)
        .Add("reason", row => row.Reason)
        .Build();

    public override Summary Summarize() => new()
    {
        ["subjects"] = Sweeps.DistinctBy(row => row.Subject).Count(),
        ["sweeps"] = Sweeps.Length,
        ["measured"] = Sweeps.Count(row => double.IsFinite(row.LockInDynCm)),
        ["coverage"] = Coverage,
        ["single_minus_multiple_dyn_cm"] = Agreement.Bias,
    };

    internal static ElastanceStudy Of(Study study, ElastanceOptions options, IProgress<WorkProgress>? progress)
    {
        options = options with { Method = ElastanceMethod.LockIn };
        options.Validate();
        StudySpan[][] sweeps = [.. study.Spans.GroupBy(span => (span.Subject, span.Label)).Select(Enumerable.ToArray)];
        Outcome[] outcomes = ParallelWork.Map(sweeps, spans => Measure(study, spans, options), "Elastance", progress);
        Provenance[] measured = [.. outcomes.Select(outcome => outcome.Provenance).OfType<Provenance>()];
        if (measured.Length == 0)
            throw new InputException($"No sweep of '{study.Name}' could be analysed. {outcomes.FirstOrDefault()?.Peaks.Reason}".TrimEnd());
        return new ElastanceStudy(Provenance.Combine(study.Name, options, measured))
        {
            Sweeps = [.. outcomes.Select(outcome => outcome.Peaks)],
            Warnings =
                [.. outcomes.SelectMany(one => one.Warnings.Select(warning => $"{one.Peaks.Subject}, {one.Peaks.Label}: {warning}"))],
        };
    }

    private static Outcome Measure(Study study, StudySpan[] spans, ElastanceOptions options)
    {
        var peaks = new SweepPeaks(spans[0].Subject, spans[0].Label);
        var warnings = new List<string>();
        try
        {
            var parts = new List<Recording>();
            foreach (IGrouping<string, StudySpan> file in spans.GroupBy(span => span.File))
            {
                Recording recording = study.Open(file.Key);
                warnings.AddRange(recording.Warnings.Select(warning => $"{file.Key}: {warning}"));
                parts.AddRange(file.Select(span => recording.Slice(span.StartS, span.EndS)));
            }

            var sweep = Sweep.Of([.. parts], options);
            ElastanceCurve lockIn = WallElastance.Estimate(sweep, options);
            bool hasSeveral = sweep.FrequenciesHz.Length > 1;
            double Peak(ElastanceMethod method) => WallElastance.Estimate(sweep, options with { Method = method }).MaxElastanceDynCm;
            peaks = peaks with
            {
                LockInDynCm = lockIn.MaxElastanceDynCm,
                SingleDynCm = Peak(ElastanceMethod.Single),
                MultipleDynCm = hasSeveral ? Peak(ElastanceMethod.Multiple) : double.NaN,
                MassG = lockIn.MassG,
                ViscosityDynSCm = lockIn.ViscosityDynSCm,
            };
            bool isWhole = double.IsFinite(peaks.LockInDynCm + peaks.SingleDynCm + peaks.MultipleDynCm);
            string? reason = isWhole ? null : hasSeveral || lockIn.BeatsUsed == 0 ? "too few usable beats" : "one frequency";

            // Combining hashes the signals now, so that they need not be kept.
            var provenance = Provenance.Combine(study.Name, options, [lockIn.Provenance]);
            return new Outcome(peaks with { Reason = reason }, provenance, [.. warnings, .. lockIn.Warnings]);
        }
        catch (InputException error)
        {
            return new Outcome(peaks with { Reason = error.Message }, null, [.. warnings, error.Message]);
        }
    }

    private sealed record Outcome(SweepPeaks Peaks, Provenance? Provenance, IReadOnlyList<string> Warnings);
}
