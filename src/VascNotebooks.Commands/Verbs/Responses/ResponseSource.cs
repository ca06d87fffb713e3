using System.CommandLine;
using VascNotebooks.Beats;
using VascNotebooks.Cycles;
using VascNotebooks.Formats;
using VascNotebooks.Numerics;
using VascNotebooks.Responses;
using VascNotebooks.Signals;
using VascNotebooks.Stiffness;
using VascNotebooks.Tables;

namespace VascNotebooks.Commands.Verbs.Responses;

/// <param name="Recording">Where the stimulus's events or channel are looked up.</param>
/// <param name="Warnings">Those of the analysis that gave the signal.</param>
internal sealed record LoadedResponse(Signal Signal, Recording Recording, IReadOnlyList<string> Warnings);

/// <summary>Turns whatever <c>tf</c> is given into the signal to fit: a channel, or a spline through a value per beat.</summary>
internal sealed class ResponseSource(VerbCall call, ResponseOptions options)
{
    public static readonly Option<string?> Name = Define.Text(
        "--signal", "NAME",
        "The channel or column to fit, or beta or heart-rate to compute from the recording. Default: the only channel, or beta.");

    private const string BetaName = "beta";
    private const string HeartRateName = "heart-rate";
    private const double MaxGapS = 5;

    // Rows at least this far apart, whose spacing varies by this share, are beats. Only small files are read twice to find out.
    private const double LeastBeatS = 0.2;
    private const double LeastUnevenness = 0.005;
    private const long MostProbedBytes = 1 << 18;

    private readonly string? name = call.Get(Name);
    private readonly BetaOptions betaOptions = BetaVerb.Read(call);

    // The paper's rate changes nothing but N in AIC and BIC.
    private double BeatRateHz => options.AsPublished ? 1000 : 10;

    public LoadedResponse Load() => call.Input switch
    {
        BetaSeries beta when name is null || Wants(BetaName) => Of(beta),
        BetaSeries beta when Wants(HeartRateName) => Of(beta.RPeaks, new Recording { Name = beta.Provenance.Source, Events = beta.Events }),
        BeatTrain beats when name is null || Wants(HeartRateName) => Of(beats, new Recording { Name = beats.Provenance.Source }),
        Recording or Signal => From(call.LoadRecording()),
        IReportable result => FromBeats(result.ToTable(), call.InputText!, result.IsSimulated),
        Table table => FromBeats(table, call.InputText!, TableFile.IsSimulated(table)),
        string path when BeatTable(path) is { } table => FromBeats(table, InputFile.Stem(path), TableFile.IsSimulated(table)),
        string => From(call.LoadRecording()),
        _ => throw call.WrongInput("a recording, a signal, a study, the result of beta or beats, or a path"),
    };

    public LoadedResponse From(Recording recording)
    {
        Signal[] channels = [.. recording.Signals.Where(signal => !Same(signal.Name, call.Get(StimulusOptions.Channel)))];
        if (name is null ? channels.Length == 1 : recording.Signals.Any(signal => Same(signal.Name, name)))
            return new LoadedResponse(recording[name ?? channels[0].Name], recording, []);
        if (Wants(HeartRateName))
        {
            var signs = new CycleOptions { EcgPolarity = betaOptions.EcgPolarity, PpgPolarity = betaOptions.PpgPolarity };
            BeatTrain beats = recording.FindChannel(ChannelKind.Ecg, betaOptions.Ecg) is { } ecg && betaOptions.Ppg is null
                ? CardiacCycles.RPeaksOf(recording, signs, ecg)
                : CardiacCycles.PulsesOfPpg(recording, recording.Channel(ChannelKind.Ppg, betaOptions.Ppg).Name, signs);
            return Of(beats, recording);
        }

        ChannelKind[] needed = [ChannelKind.Ecg, ChannelKind.Abp, ChannelKind.Ppg];
        if (Wants(BetaName) || (name is null && Array.TrueForAll(needed, kind => recording.FindChannel(kind) is not null)))
            return Of(Beta.Estimate(recording, betaOptions)) with { Recording = recording };
        throw new InputException(
            $"'{recording.Name}' has {(name is null ? "several channels" : $"no channel '{name}'")}. With --signal, name one of "
            + $"{string.Join(", ", channels.Select(signal => signal.Name))}, or {BetaName} or {HeartRateName}.");
    }

    private static bool Same(string one, string? other) => one.Equals(other?.Trim(), StringComparison.OrdinalIgnoreCase);

    private static double[] Steps(Table table) =>
        [.. table["time_s"].Numbers().Skip(1).Zip(table["time_s"].Numbers(), (later, earlier) => later - earlier)];

    private static Table? BeatTable(string path)
    {
        try
        {
            string[] headings = TableFile.HeadingsOf(path);
            bool Has(string heading) => headings.Contains(heading, StringComparer.OrdinalIgnoreCase);
            if (!Has("time_s") || !(Has("accepted") || new FileInfo(path).Length < MostProbedBytes))
                return null;
            Table table = TableFile.Load(path);
            double[] steps = Steps(table);
            double typicalS = Finite.Median(steps);
            return Has("accepted") || (typicalS >= LeastBeatS && Finite.RobustSd(steps) > LeastUnevenness * typicalS) ? table : null;
        }
        catch (InputException)
        {
            // Loading it as a recording reports the fault.
            return null;
        }
    }

    private bool Wants(string computed) => Same(computed, name?.Replace('_', '-').Replace(' ', '-'));

    private LoadedResponse Of(BetaSeries beta) => beta.Accepted.Any()
        ? new(beta.ToSignal(BeatRateHz, MaxGapS), new Recording { Name = beta.Provenance.Source, Events = beta.Events }, beta.Warnings)
        : throw new InputException($"No beat of '{beta.Provenance.Source}' gave a usable β. `vasc beta` lists the reasons.");

    private LoadedResponse Of(BeatTrain beats, Recording recording) => new(beats.ToSignal(BeatRateHz), recording, beats.Warnings);

    private LoadedResponse FromBeats(Table table, string source, bool isSimulated)
    {
        Column[] values = [.. table.Columns.Where(column => column.Kind == ColumnKind.Number && !Same(column.Name, "time_s"))];
        Column column = (name is null ? table.Find(BetaName) ?? table.Find("hr_bpm") ?? (values.Length == 1 ? values[0] : null)
                : table.Find(name) ?? (Wants(HeartRateName) ? table.Find("hr_bpm") : null))
            ?? throw new InputException($"'{source}' has {(name is null ? "several columns" : $"no column '{name}'")}. "
                + $"With --signal, name one of {string.Join(", ", values.Select(other => other.Name))}.");
        var accepted = table.Find("accepted")?.Numbers();
        IEnumerable<double> kept = column.Numbers().Select((value, row) => accepted?[row] == 0 ? double.NaN : value);
        var timesS = table["time_s"].Numbers();
        double spanS = Finite.Max(timesS) - Finite.Min(timesS);
        double maxGapS = Math.Max(MaxGapS, 3 * Finite.Median(Steps(table)));
        InputException.ThrowUnlessBetween(spanS, 0, 1e8 / BeatRateHz, $"The seconds from the first time_s of '{source}' to its last");
        Signal signal = Spline.Through(timesS, kept, BeatRateHz, maxGapS, column.Name);
        return new LoadedResponse(isSimulated ? signal.AsSimulated() : signal, new Recording { Name = source }, []);
    }
}
