using System.CommandLine;
using VascNotebooks.Cli.Notebooks.Pages;
using VascNotebooks.Commands;
using VascNotebooks.Formats;

namespace VascNotebooks.Cli.Notebooks;

internal sealed class RunCommand : ShellCommand
{
    private const double DefaultTimeoutS = 1800;
    private readonly Argument<string> input = Define.Input("NOTEBOOK", "A .ipynb notebook with C# and F# cells.");
    private readonly Option<string?> outPath =
        Define.Text("--out", "FILE", "A .html page or a .ipynb with outputs. Default: NOTEBOOK.html in this folder.");
    private readonly Option<string[]> parameters =
        Define.Texts("--param", "NAME=VALUE", "Override a value of the parameters cell. May be repeated.");
    private readonly Option<double?> timeout =
        Define.Number("--timeout", "S", Invariant($"The longest that one cell may run. Default: {DefaultTimeoutS}."));
    private readonly Option<string?> figureFolder = Define.Text("--figures", "FOLDER", "Also save every figure there, for print.");
    private readonly Option<FigureFormat?> figureFormat = Define.Choice<FigureFormat>("--figure-format", "Of those figures. Default: all.");

    public RunCommand() : base("run", "Run a notebook, and write it with its figures as one self-contained page.")
    {
        Add(input);
        Add(outPath);
        Add(parameters);
        Add(timeout);
        Add(figureFolder);
        Add(figureFormat);
        Array.ForEach(PrintOptions.All, Add);
    }

    public override int Execute(ParseResult parsed, ShellHost host, TextWriter output)
    {
        Notebook notebook = Notebook.Load(parsed.GetRequiredValue(input));
        string target = parsed.GetValue(outPath) ?? Path.GetFileNameWithoutExtension(notebook.FullPath) + ".html";
        bool asPage = target.EndsWith(".html", StringComparison.OrdinalIgnoreCase);
        if (!asPage && !target.EndsWith(".ipynb", StringComparison.OrdinalIgnoreCase))
            throw new InputException($"--out must end in .html or .ipynb, but is '{target}'. For images, use --figures FOLDER.");
        double timeoutS = InputException.ThrowUnlessBetween(parsed.GetValue(timeout) ?? DefaultTimeoutS, 1, 1e6, "--timeout");
        notebook.SetParameters(ParseParameters(parsed.GetValue(parameters) ?? []), Environment.CurrentDirectory);
        using SavedFigures? figures = parsed.GetValue(figureFolder) is { } folder
            ? new SavedFigures(folder, parsed.GetValue(figureFormat) ?? FigureFormat.All, PrintOptions.Read(parsed))
            : null;
        if (figures is null)
            PrintOptions.ThrowIfGiven(parsed, "Add --figures FOLDER.", figureFormat);

        var runner = new NotebookRunner(notebook, TimeSpan.FromSeconds(timeoutS), host, figures?.Staging);
        CellFailure? failure = runner.RunAsync().GetAwaiter().GetResult();
        AtomicFile.WriteText(target, asPage ? NotebookPage.Render(notebook) : notebook.ToJson());
        if (figures is not null)
            output.WriteLine(figures.Deliver(notebook, host));
        if (failure is null)
        {
            output.WriteLine($"Wrote {target}");
            return Shell.Success;
        }

        string firstLine = failure.Cell.Source.Split('\n', StringSplitOptions.TrimEntries)
            .FirstOrDefault(line => line is not ("" or "#!fsharp"), "");
        host.Tell($"error: cell {failure.Cell.Number} (`{firstLine}`) failed.\n{failure.Message}\nThe output so far is in {target}.");
        return Shell.Failure;
    }

    private static Dictionary<string, string> ParseParameters(string[] assignments)
    {
        var values = new Dictionary<string, string>();
        foreach (string assignment in assignments)
        {
            if (assignment.Split('=', 2) is not [{ Length: > 0 } name, var value])
                throw new InputException($"--param must be NAME=VALUE, but is '{assignment}'.");
            values[name] = value;
        }

        return values;
    }
}
