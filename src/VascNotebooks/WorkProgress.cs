namespace VascNotebooks;

/// <summary>How far a long piece of work has come.</summary>
public readonly record struct WorkProgress(string Task, int Done, int Total);
