using System.Diagnostics;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using VascNotebooks.Commands;
using VascNotebooks.Views;

namespace VascNotebooks.Cli.Notebooks;

internal sealed record CellFailure(Cell Cell, string Message);

/// <summary>Runs a notebook's code cells in order, collecting their outputs, until one fails.</summary>
internal sealed partial class NotebookRunner(Notebook notebook, TimeSpan cellTimeout, IVerbHost host, FigureFolder? figures)
{
    private readonly string folder = Path.GetDirectoryName(notebook.FullPath)!;

    public async Task<CellFailure?> RunAsync()
    {
        using var kernel = new KernelProcess(KernelTool.EnsureInstalled(host.Tell), folder, figures);
        int total = notebook.Cells.Count(cell => cell.IsCode), count = 0;
        string section = notebook.Title;
        foreach (Cell cell in notebook.Cells)
        {
            section = cell.Heading ?? section;
            if (!cell.IsCode)
                continue;
            cell.ExecutionCount = ++count;
            var clock = Stopwatch.StartNew();
            host.ShowStatus($"[{count}/{total}] {section} …");
            string? message = await RunCellAsync(kernel, cell, isFirst: count == 1);
            foreach (CellOutput complaint in cell.Outputs.Where(output => output.Kind == CellOutput.StandardError))
                host.Tell(complaint.Text.TrimEnd());
            if (message is not null)
            {
                cell.Outputs.Add(new CellOutput(CellOutput.Error, message));
                return new CellFailure(cell, message);
            }

            host.Tell(Invariant($"[{count}/{total}] {section} ({clock.Elapsed.TotalSeconds:0.0} s)"));
        }

        return null;
    }

    private static void Collect(Cell cell, string eventType, JsonNode body)
    {
        JsonNode[] forms = [.. (body["formattedValues"] as JsonArray ?? []).OfType<JsonNode>()];
        JsonNode? form = Array.Find(forms, candidate => (string?)candidate["mimeType"] == "text/html") ?? forms.FirstOrDefault();
        var display = new CellOutput((string?)form?["mimeType"] ?? "text/plain", (string?)form?["value"] ?? "", (string?)body["valueId"]);
        switch (eventType)
        {
            case "StandardOutputValueProduced" or "StandardErrorValueProduced":
                string stream = eventType == "StandardOutputValueProduced" ? CellOutput.StandardOut : CellOutput.StandardError;
                if (cell.Outputs is [.., var last] && last.Kind == stream)
                    cell.Outputs[^1] = last with { Text = last.Text + display.Text };
                else
                    cell.Outputs.Add(new CellOutput(stream, display.Text));
                break;
            case "DisplayedValueUpdated" when cell.Outputs.FindIndex(output => output.DisplayId == display.DisplayId) is >= 0 and var index:
                cell.Outputs[index] = display;
                break;
            case "DisplayedValueProduced" or "ReturnValueProduced":
                cell.Outputs.Add(display);
                break;
            case "ErrorProduced":
                cell.Outputs.Add(new CellOutput(CellOutput.StandardError, (string?)body["message"] ?? ""));
                break;
        }
    }

    private async Task<string?> RunCellAsync(KernelProcess kernel, Cell cell, bool isFirst)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(host.Interruption);
        deadline.CancelAfter(cellTimeout);
        Task<string?> Submit(string code, string language) => kernel.SendAsync(
            "SubmitCode", new JsonObject { ["code"] = code, ["targetKernelName"] = language }, (type, body) => Collect(cell, type, body),
            deadline.Token);

        try
        {
            bool hasLoader = File.Exists(Path.Combine(folder, "load.dib"));
            if (isFirst && NeedsLoading(hasLoader)
                && await Submit(Markup.Resource(typeof(Cell).Assembly, "new/notebooks/load.dib"), "csharp") is { } failure)
                return failure;
            return await Submit(hasLoader ? cell.Source : LoaderImport().Replace(cell.Source, ""), cell.Kernel);
        }
        catch (OperationCanceledException)
        {
            return host.Interruption.IsCancellationRequested
                ? "Interrupted."
                : Invariant($"The cell ran for more than {cellTimeout.TotalSeconds} s. Raise --timeout if it needs longer.");
        }
    }

    // A notebook that does not load the kit itself, or was copied away from load.dib, gets the runner's own.
    private bool NeedsLoading(bool hasLoader) => !notebook.Cells.Any(cell =>
        cell.IsCode && (PackageReference().IsMatch(cell.Source) || (hasLoader && LoaderImport().IsMatch(cell.Source))));

    [GeneratedRegex(@"^#!import\s+(\./)?load\.dib\s*$", RegexOptions.Multiline)]
    private static partial Regex LoaderImport();

    [GeneratedRegex(@"^#r\s+""nuget:\s*VascNotebooks", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex PackageReference();
}
