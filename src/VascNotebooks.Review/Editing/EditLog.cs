using System.Collections.Immutable;
using VascNotebooks.Formats;
using VascNotebooks.Signals;

namespace VascNotebooks.Review;

/// <summary>What one gesture does to the corrections file.</summary>
internal sealed record Change(ImmutableArray<Correction> Added, ImmutableArray<Correction> Dropped)
{
    public bool IsEmpty => Added.IsEmpty && Dropped.IsEmpty;
}

/// <summary>
/// The corrections file, with undo. Each change is made to the file as it then stands, so that another program's edits are kept.
/// </summary>
internal sealed class EditLog(string path)
{
    private readonly Stack<Change> toUndo = [], toRedo = [];

    public string Path { get; } = InputFile.HasExtension(path, ".csv")
        ? System.IO.Path.GetFullPath(path)
        : throw new InputException($"review writes its corrections as CSV, so --corrections must end in .csv, but is '{path}'.");

    public bool CanUndo => toUndo.Count > 0;

    public bool CanRedo => toRedo.Count > 0;

    public ImmutableArray<Correction> Read() => File.Exists(Path) ? CorrectionsFile.Load(Path, toRewrite: true) : [];

    public Change Make(Change change)
    {
        ImmutableArray<Correction> present = Read();
        Correction[] wanted = [.. present.Except(change.Dropped).Union(change.Added)];
        var made = new Change([.. wanted.Except(present)], [.. present.Except(wanted)]);
        if (made.IsEmpty)
            throw new InputException("The corrections say so already.");
        CorrectionsFile.Save(wanted, Path);
        toUndo.Push(made);
        toRedo.Clear();
        return made;
    }

    public Change Undo() => Reverse(toUndo, toRedo, "undo");

    public Change Redo() => Reverse(toRedo, toUndo, "redo");

    // The stacks change only once the file has.
    private Change Reverse(Stack<Change> from, Stack<Change> to, string verb)
    {
        if (!from.TryPeek(out Change? last))
            throw new InputException($"There is nothing to {verb}.");
        CorrectionsFile.Save(Read().Except(last.Added).Union(last.Dropped), Path);
        to.Push(new Change(last.Dropped, last.Added));
        return from.Pop();
    }
}
