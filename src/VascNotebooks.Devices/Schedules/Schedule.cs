using System.Collections.Immutable;
using System.Globalization;
using VascNotebooks.Formats;
using VascNotebooks.Tables;

namespace VascNotebooks.Devices;

/// <summary>A protocol as phases that follow each other from the take's first sample. It cues the operator, and drives nothing.</summary>
public sealed class Schedule
{
    private const int MostPhases = 2000;
    private const double ShortestPhaseS = 0.01, LongestPhaseS = 24 * 3600;

    private static readonly string[] OwnColumns = ["label", "duration_s", "class", "cue", "in_study"];
    private static readonly string[] StudyColumns = ["subject", "file", "start_s", "end_s", "simulated"];

    public Schedule(params IEnumerable<SchedulePhase> phases)
    {
        Phases = [.. phases];
        InputException.ThrowUnlessBetween(Phases.Length, 1, MostPhases, "The number of phases in a schedule");
        foreach (SchedulePhase phase in Phases)
        {
            if (string.IsNullOrWhiteSpace(phase.Label))
                throw new InputException("Every phase of a schedule needs a label.");
            InputException.ThrowUnlessBetween(
                phase.DurationS, ShortestPhaseS, LongestPhaseS, $"The duration of phase '{phase.Label}' in seconds");
            if (phase.Columns.Keys.Intersect([.. OwnColumns, .. StudyColumns], StringComparer.OrdinalIgnoreCase)
                .FirstOrDefault() is { } taken)
                throw new InputException(
                    $"A schedule cannot set '{taken}' as a further column, because the recorder fills it in. Remove it.");
        }

        DurationS = Timed().Last().EndS;
    }

    /// <summary>The papers' protocols, by first author.</summary>
    public static ImmutableArray<string> PresetNames => [.. SchedulePresets.All.Keys];

    public ImmutableArray<SchedulePhase> Phases { get; }

    public double DurationS { get; }

    /// <summary>A preset's name, a table's path, or phases written as <c>rest:60,cold:120:stress</c> (label, seconds, class).</summary>
    public static Schedule Parse(string text)
    {
        if (SchedulePresets.All.TryGetValue(text, out Func<IEnumerable<SchedulePhase>>? preset))
            return new Schedule(preset());
        if (File.Exists(text) || text.EndsWith(".csv", StringComparison.OrdinalIgnoreCase))
            return Load(text);
        return new Schedule(text.Split(',').Select(phase =>
            phase.Split(':', StringSplitOptions.TrimEntries) is { Length: 2 or 3 } parts
                && double.TryParse(parts[1], NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds)
                ? new SchedulePhase(parts[0], seconds, parts.ElementAtOrDefault(2))
                : throw new InputException($"The schedule '{text}' is not a file, a preset ({string.Join(", ", PresetNames)}) " +
                    "or a list of phases such as rest:60,cold:120.")));
    }

    /// <summary>
    /// Reads a table with a row for each phase: <c>label</c>, <c>duration_s</c>, and optionally <c>class</c>, <c>cue</c> and
    /// <c>in_study</c>. Other columns go into the study.
    /// </summary>
    public static Schedule Load(string path)
    {
        Table table = TableFile.Load(path);
        (Column labels, ImmutableArray<double> durations) = (table["label"], table["duration_s"].Numbers());
        ImmutableArray<double>? inStudy = table.Find("in_study")?.Numbers();
        Column[] further = [.. table.Columns.Where(column => !OwnColumns.Contains(column.Name, StringComparer.OrdinalIgnoreCase))];
        return new Schedule(Enumerable.Range(0, table.RowCount).Select(row => further.Aggregate(
            new SchedulePhase(labels.TextAt(row) ?? "", durations[row], table.Find("class")?.TextAt(row))
            {
                Cue = table.Find("cue")?.TextAt(row) ?? "",
                InStudy = inStudy?[row] != 0,
            },
            (phase, column) => phase.With(column.Name, column.TextAt(row) ?? ""))));
    }

    /// <summary>In the form that <see cref="Load"/> reads.</summary>
    public Table ToTable() => FurtherColumns()
        .Aggregate(
            Table.Of(Phases)
                .Add("label", phase => phase.Label)
                .Add("duration_s", phase => phase.DurationS)
                .Add("class", phase => phase.Class)
                .Add("cue", phase => phase.Cue)
                .Add("in_study", phase => phase.InStudy),
            (table, column) => table.Add(column, phase => phase.Columns.GetValueOrDefault(column)))
        .Build();

    public override string ToString() => Invariant($"{Phases.Length} phases in {DurationS} s");

    internal IEnumerable<string> FurtherColumns() =>
        Phases.SelectMany(phase => phase.Columns.Keys).Distinct(StringComparer.OrdinalIgnoreCase);

    internal IEnumerable<(SchedulePhase Phase, double StartS, double EndS)> Timed()
    {
        double endS = 0;
        foreach (SchedulePhase phase in Phases)
            yield return (phase, endS, endS = Math.Round(endS + phase.DurationS, 6));
    }

    /// <summary>Null once the schedule is over.</summary>
    internal ScheduleCue? CueAt(double timeS) => Timed().Index()
        .Where(entry => timeS < entry.Item.EndS)
        .Select(entry =>
            new ScheduleCue(entry.Index + 1, entry.Item.Phase, entry.Item.EndS - timeS, Phases.ElementAtOrDefault(entry.Index + 1)))
        .FirstOrDefault();
}
