using System.Collections.Immutable;

namespace VascNotebooks.Devices;

/// <summary>One timed step of a protocol.</summary>
/// <param name="Class">The study's <c>class</c>, such as <c>rest</c> or <c>stress</c>. Left out, the label.</param>
public sealed record SchedulePhase(string Label, double DurationS, string? Class = null)
{
    /// <summary>What the operator is told as the phase begins.</summary>
    public string Cue { get; init; } = "";

    /// <summary>False for a phase that is cued and marked, but gets no row in the study.</summary>
    public bool InStudy { get; init; } = true;

    /// <summary>Further cells of its row in the study, such as <c>level</c>. An empty one makes a column to fill in afterwards.</summary>
    public ImmutableSortedDictionary<string, string> Columns { get; private init; } =
        ImmutableSortedDictionary.Create<string, string>(StringComparer.OrdinalIgnoreCase);

    internal string StudyClass => Class is { Length: > 0 } ? Class : Label;

    public SchedulePhase With(string column, string text) => this with { Columns = Columns.SetItem(column, text) };

    public SchedulePhase With(string column, double number) => With(column, Invariant($"{number}"));
}

/// <summary>The phase that is on, and what follows it.</summary>
/// <param name="Number">From 1.</param>
/// <param name="Next">Null in the last phase.</param>
public sealed record ScheduleCue(int Number, SchedulePhase Phase, double RemainingS, SchedulePhase? Next);
