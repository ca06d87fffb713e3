namespace VascNotebooks.Commands;

/// <summary>What a verb needs of the shell or notebook that runs it. Members may be called from any thread.</summary>
internal interface IVerbHost
{
    bool IsNotebook { get; }

    /// <summary>Cancelled by Ctrl-C or the notebook's cancel. In a shell, a verb that reads this must stop by itself.</summary>
    CancellationToken Interruption { get; }

    /// <summary>The notebook variable of this name, or null.</summary>
    object? FindVariable(string name);

    /// <summary>Replaces the passing status, which is cleared when the verb ends. Throttle calls to a few a second.</summary>
    /// <param name="html">A richer form for notebooks.</param>
    void ShowStatus(string text, string? html = null);

    /// <summary>A line that stays.</summary>
    void Tell(string text);
}
