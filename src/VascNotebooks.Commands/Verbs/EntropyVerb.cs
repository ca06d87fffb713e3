using System.CommandLine;
using VascNotebooks.Complexity;
using VascNotebooks.Formats;
using VascNotebooks.Signals;
using VascNotebooks.Tables;

namespace VascNotebooks.Commands.Verbs;

internal sealed class EntropyVerb : Verb
{
    private static readonly Option<string?> Series =
        Define.Text("--signal", "COLUMN", "The column that holds the series. It needs no rate.");
    private static readonly Option<string?> Ppg = Define.Text("--ppg", "CHANNEL", "Measure this PPG's pulse amplitudes instead.");
    private static readonly Option<int?> Decimals = Define.Integer("--decimals", "N", "The profile rounds distances to these. Default: 3.");
    private static readonly Option<int?> Dimension = Define.Integer("--dimension", "M", "The template length. Default: 2.");
    private static readonly Option<double?> Tolerance = Define.Number("--tolerance", "SD", "SampEn's tolerance, in SDs. Default: 0.15.");
    private static readonly Option<int?> Lag = Define.Integer("--max-lag", "K", "Higuchi's largest lag. Default: 10.");
    private static readonly Option<PetrosianRule?> Rule = Define.Choice<PetrosianRule>("--petrosian", "What it counts. Default: turns.");

    /// <summary>The options that <see cref="Read"/> reads.</summary>
    public static IEnumerable<Option> MeasureOptions => [Decimals, Dimension, Tolerance, Lag, Rule];

    public override string Name => "entropy";

    public override string Description => "Measure a series' fractal dimensions, sample entropy and entropy profile.";

    public override Argument<string> Input => Define.Input("FILE", "A table or a recording. In a notebook, a signal or an array will do.");

    public override Batching Batching => Batching.ByRecordings;

    public override IEnumerable<Option> Options =>
        [Series, .. MeasureOptions, Ppg, .. AmplitudesVerb.PulseOptions, Shared.Rate, Shared.From, Shared.To, Shared.Sheet];

    public static EntropyOptions Read(VerbCall call)
    {
        var defaults = new EntropyOptions();
        return new EntropyOptions
        {
            Decimals = call.Get(Decimals) ?? defaults.Decimals,
            Dimension = call.Get(Dimension) ?? defaults.Dimension,
            ToleranceSd = call.Get(Tolerance) ?? defaults.ToleranceSd,
            MaximumLag = call.Get(Lag) ?? defaults.MaximumLag,
            Petrosian = call.Get(Rule) ?? defaults.Petrosian,
        }.Validated();
    }

    public override IReportable Run(VerbCall call)
    {
        EntropyOptions options = Read(call);
        if (call.Get(Ppg) is not { } channel)
        {
            if (AmplitudesVerb.PulseOptions.FirstOrDefault(call.Has) is { } stray)
                throw new InputException($"{stray.Name} applies to a PPG. Name one with --ppg.");
            Recording columns = LoadColumns(call);
            return Warned(Entropy.Measure(Pick(columns, call.Get(Series)), options), columns.Warnings);
        }

        if (call.Has(Series))
            throw new InputException("--signal takes a series as it stands, and --ppg takes a PPG's pulse amplitudes. Give one of them.");
        AmplitudeSeries amplitudes =
            PulseAmplitudes.FindIn(call.LoadRecording(), channel, AmplitudesVerb.Read(call, new AmplitudeOptions()));
        return Warned(Entropy.Measure(amplitudes.Ac(), options), amplitudes.Warnings);
    }

    private static SeriesComplexity Warned(SeriesComplexity result, IEnumerable<string> earlier) =>
        result with { Warnings = [.. earlier, .. result.Warnings] };

    private static Recording LoadColumns(VerbCall call) => call.Input switch
    {
        string path => RecordingFile.LoadSeriesSet(path, call.LoadOptions),
        IEnumerable<double> values => new Recording(new Signal(values, rateHz: 1, call.InputText!)),
        AmplitudeSeries amplitudes => new Recording(amplitudes.Ac()),
        _ => call.LoadRecording(),
    };

    private static Signal Pick(Recording columns, string? name) => name is not null || columns.Signals.Length == 1
        ? columns[name ?? columns.Signals[0].Name]
        : throw new InputException(
            $"'{columns.Name}' has several columns: {string.Join(", ", columns.Signals.Select(signal => signal.Name))}. " +
            "Name one with --signal.");
}
