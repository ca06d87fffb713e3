using VascNotebooks.Tables;

namespace VascNotebooks.Views;

/// <summary>What a command to a running take has done.</summary>
internal sealed class Receipt(Summary facts) : IReportable
{
    public IReadOnlyList<string> Warnings => [];

    public bool IsSimulated => false;

    public Table ToTable() => new();

    public Summary Summarize() => facts;
}

internal sealed class ReceiptView : ResultView<Receipt>
{
    public override string Title => "Take";

    protected override IEnumerable<object> Parts(Receipt result) => [];
}
