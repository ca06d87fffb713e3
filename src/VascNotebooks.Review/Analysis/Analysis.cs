using System.Collections.Immutable;
using VascNotebooks.Beats;
using VascNotebooks.Cycles;
using VascNotebooks.Signals;
using VascNotebooks.Stiffness;
using VascNotebooks.Tables;

namespace VascNotebooks.Review;

/// <param name="Channel">The channel that it belongs to; null if it takes several.</param>
internal sealed record ShownResult(string Title, string? Channel, Summary Summary);

/// <summary>What the analyses make of a recording under one set of corrections.</summary>
internal sealed class Analysis
{
    private readonly List<string> warnings = [];
    private readonly List<ShownResult> results = [];
    private readonly Dictionary<string, double[]> doubtsS = [];
    private CycleSeries? cycles;

    private Analysis(ImmutableArray<Correction> fileCorrections) => FileCorrections = fileCorrections;

    /// <summary>Stands in until the first analysis is done.</summary>
    public static Analysis None { get; } = new([]);

    public ImmutableArray<Correction> FileCorrections { get; }

    public IReadOnlyList<ShownResult> Results => results;

    public BetaSeries? Stiffness { get; private set; }

    public IEnumerable<string> Warnings => warnings.Union(cycles?.Warnings ?? []).Union(Stiffness?.Warnings ?? []);

    public static Analysis Run(Recording recording, ImmutableArray<Correction> fileCorrections, ReviewOptions options)
    {
        var analysis = new Analysis(fileCorrections);
        analysis.Attempt(() => analysis.Fill(recording.Correct(fileCorrections.Except(recording.Corrections)), options));
        return analysis;
    }

    public BeatTrain? FindTrain(string? channel) => cycles?.Trains.FirstOrDefault(train => train.Signal.Name == channel);

    public BeatTrain Train(string? channel) => FindTrain(channel) ?? throw new InputException(
        $"No beats are sought in '{channel}'. To correct them there, start review with --ecg, --abp or --ppg and that name.");

    /// <summary>The times of <see cref="Stops.Doubts"/>.</summary>
    public double[] DoubtsS(BeatTrain train) => doubtsS[train.Signal.Name];

    /// <summary>A beat's own verdict and, for a heartbeat, that of each pulse channel that has no accepted pulse for it.</summary>
    public string Verdict(BeatTrain train, int index) => Stops.Verdict(train, index) + string.Concat(
        (ReferenceEquals(train, cycles?.Heartbeats) ? cycles.PulseChannels.Where(channel => !channel.IsReference) : [])
        .Select(channel => channel.ReasonAt(index) is { } reason ? $"; {channel.Name}: {reason}" : ""));

    private void Fill(Recording recording, ReviewOptions options)
    {
        CycleSignals signals = CycleSignals.Pick(recording, options.Cycles);
        if (signals is { Ecg: not null, Abp: not null } && recording.FindChannel(ChannelKind.Ppg, options.Beta.Ppg) is not null)
            Attempt(() => Stiffness = Beta.Estimate(recording, options.Beta));

        // β has sought the same beats, unless there are further PPGs or another range of rates.
        cycles = Stiffness is not null && signals.Ppgs.Length == 1 && options.HasUsualRange
            ? Stiffness.Cycles
            : CardiacCycles.Find(recording, signals, options.Cycles);
        foreach (BeatTrain train in cycles.Trains)
        {
            doubtsS[train.Signal.Name] = [.. Stops.Doubts(this, train).Select(stop => stop.TimeS)];
            results.Add(new ShownResult($"Beats in {train.Signal.Name}", train.Signal.Name, train.Summarize()));
        }

        if (Stiffness is not null)
            results.Add(new ShownResult("Stiffness", null, Stiffness.Summarize()));
    }

    // A recording that an analysis refuses can still be looked at.
    private void Attempt(Action step)
    {
        try
        {
            step();
        }
        catch (InputException refusal)
        {
            warnings.Add(refusal.Message);
        }
    }
}
