using VascNotebooks.Commands;
using VascNotebooks.Formats;
using VascNotebooks.Views;

namespace VascNotebooks.Cli.Notebooks;

internal enum FigureFormat
{
    Svg,
    Pdf,
    Png,
    All,
}

/// <summary>The figures of one run. The kernel writes them into a folder of their own, so that they can be told from older files.</summary>
internal sealed class SavedFigures : IDisposable
{
    private readonly string target;

    public SavedFigures(string target, FigureFormat format, FigureOptions options)
    {
        if (target.Length == 0 || File.Exists(target))
            throw new InputException($"--figures needs a folder, but '{target}' cannot be one. Choose another name.");
        // A missing font should stop the run before it starts.
        new Lettering(options.Font).Dispose();
        string[] endings = format == FigureFormat.All ? FigureFile.Endings : [$".{Tables.Summary.Spell(format)}"];
        (this.target, Staging) = (target, new FigureFolder(Directory.CreateTempSubdirectory("vasc-figures").FullName, endings, options));
    }

    public FigureFolder Staging { get; }

    /// <summary>Copies them into the user's folder under the notebook's name, and warns of those that were not saved.</summary>
    /// <returns>A line that counts them.</returns>
    public string Deliver(Notebook notebook, IVerbHost host)
    {
        string[] files = [.. Directory.GetFiles(Staging.Path).Order(StringComparer.Ordinal)];
        string[] images = Array.FindAll(files, FigureFile.IsImage);
        string[] refusals = Array.FindAll(files, file => InputFile.HasExtension(file, FigureFolder.RefusalEnding));
        foreach (string image in images)
        {
            using FileStream content = File.OpenRead(image);
            AtomicFile.Write(
                Path.Combine(target, $"{Path.GetFileNameWithoutExtension(notebook.FullPath)}-{Path.GetFileName(image)}"), content.CopyTo);
        }

        Array.ForEach(refusals, refusal => host.Tell($"warning: {File.ReadAllText(refusal)}"));
        int shown = images.Concat(refusals).Select(Path.GetFileNameWithoutExtension).Distinct().Count();
        return $"Saved {shown - refusals.Length} of {shown} figures in {target}";
    }

    public void Dispose() => Directory.Delete(Staging.Path, recursive: true);
}
