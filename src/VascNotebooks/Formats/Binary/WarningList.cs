using System.Collections.ObjectModel;

namespace VascNotebooks.Formats.Binary;

/// <summary>Keeps each warning once, and only so many as a person will read.</summary>
internal sealed class WarningList : Collection<string>
{
    private const int MaxWarnings = 20;

    protected override void InsertItem(int index, string item)
    {
        if (Count <= MaxWarnings && !Contains(item))
            base.InsertItem(index, Count < MaxWarnings ? item : "There are more warnings, which are not shown.");
    }
}
