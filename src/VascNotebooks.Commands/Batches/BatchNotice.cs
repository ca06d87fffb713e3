using VascNotebooks.Tables;

namespace VascNotebooks.Commands.Batches;

/// <summary>What a batch reports when its table is still to come: submitted jobs, or one finished shard.</summary>
internal sealed record BatchNotice(Summary Facts) : IReportable
{
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public bool IsSimulated => false;

    public Table ToTable() => new();

    public Summary Summarize() => Facts;
}
