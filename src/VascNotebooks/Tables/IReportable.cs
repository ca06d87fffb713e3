namespace VascNotebooks.Tables;

/// <summary>What a verb returns: something with a main table and a summary.</summary>
public interface IReportable
{
    /// <summary>What the user should know before trusting the numbers.</summary>
    IReadOnlyList<string> Warnings { get; }

    /// <summary>True if any of the input was simulated.</summary>
    bool IsSimulated { get; }

    /// <summary>The main table, which <c>--out</c> writes.</summary>
    Table ToTable();

    /// <summary>The headline values, which <c>--json</c> prints.</summary>
    Summary Summarize();
}
