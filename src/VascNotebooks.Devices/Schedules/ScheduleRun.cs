using VascNotebooks.Formats;
using VascNotebooks.Signals;
using VascNotebooks.Tables;

namespace VascNotebooks.Devices;

/// <summary>
/// Follows a schedule through a take. Each phase is marked as it begins, and the study is written anew as each one ends, so both
/// survive a kill.
/// </summary>
internal sealed class ScheduleRun(Schedule schedule, TakeLog log, string takePath, string? subject)
{
    private const string PhaseNote = "phase";

    private readonly (SchedulePhase Phase, double StartS, double EndS)[] phases = [.. schedule.Timed()];
    private int begun;
    private volatile string? writeProblem, writtenPath;

    /// <summary>Null until a phase of the study has been recorded.</summary>
    public string? WrittenPath => writtenPath;

    public IEnumerable<string> Warnings => new[] { CutShortWarning(), writeProblem }.OfType<string>();

    // The take is on a grid of samples, and the schedule is not.
    private double SlackS => 1.5 / log.RateHz;

    public static string StudyPathOf(string takePath) => Path.ChangeExtension(takePath, ".study.csv");

    public void Advance()
    {
        int before = begun;
        for (; log.HasBegun && begun < phases.Length && log.EndS > phases[begun].StartS + SlackS; begun++)
            log.Mark(MarkerOf(phases[begun].Phase, phases[begun].StartS));
        if (begun > before)
            WriteStudy(begun - 1);
    }

    public void Finish()
    {
        Advance();
        WriteStudy(begun);
    }

    // Charts shade spans, so rest is marked by its start alone, and the stimuli stand out.
    private static Marker MarkerOf(SchedulePhase phase, double startS) =>
        new(phase.Label, startS, phase.StudyClass.Equals("rest", StringComparison.OrdinalIgnoreCase) ? 0 : phase.DurationS)
        {
            Note = PhaseNote,
        };

    private void WriteStudy(int phaseCount)
    {
        (SchedulePhase Phase, double StartS, double EndS)[] rows = [.. phases.Take(phaseCount).Where(timed => timed.Phase.InStudy)];
        if (rows.Length == 0)
            return;
        var table = Table.Of(rows)
            .Add("subject", _ => subject ?? Path.GetFileNameWithoutExtension(takePath))
            .Add("file", _ => Path.GetFileName(takePath))
            .Add("label", row => row.Phase.Label)
            .Add("class", row => row.Phase.StudyClass)
            .Add("start_s", row => row.StartS)
            .Add("end_s", row => Math.Min(row.EndS, Math.Round(log.EndS, 6)));
        foreach (string column in schedule.FurtherColumns())
            table.Add(column, row => row.Phase.Columns.GetValueOrDefault(column));
        if (log.IsSimulated)
            table.Add(TableFile.SimulatedColumn, _ => true);
        Table study = table.Build();
        log.File!.Post(() => Save(study));
    }

    private void Save(Table study)
    {
        try
        {
            TableFile.Save(study, StudyPathOf(takePath));
            (writtenPath, writeProblem) = (StudyPathOf(takePath), null);
        }
        catch (InputException error)
        {
            writeProblem = $"{error.Message} The phases are also among the take's events.";
        }
    }

    private string? CutShortWarning() => begun == 0 || log.EndS + SlackS >= schedule.DurationS ? null
        : Invariant($"The take ended at {log.EndS:0.#} s of the schedule's {schedule.DurationS} s, in phase {begun} of {phases.Length}, ") +
            $"'{phases[begun - 1].Phase.Label}'. The study ends there too: delete its last row if that span is too short to use.";
}
