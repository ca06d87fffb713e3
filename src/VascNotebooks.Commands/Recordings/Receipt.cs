using VascNotebooks.Tables;

namespace VascNotebooks.Commands.Recordings;

/// <summary>What a command to a running take has done.</summary>
internal sealed class Receipt(Summary facts) : IReportable
{
    public IReadOnlyList<string> Warnings => [];

    public bool IsSimulated => false;

    public Table ToTable() => new();

    public Summary Summarize() => facts;
}
