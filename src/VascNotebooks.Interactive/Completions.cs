using System.CommandLine;
using System.CommandLine.Completions;
using System.CommandLine.Parsing;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.Events;
using VascNotebooks.Commands;
using VascNotebooks.Commands.Simulations;
using VascNotebooks.Formats;
using VascNotebooks.Signals;
using VascNotebooks.Tables;
using VascNotebooks.Views;
using CompletionItem = Microsoft.DotNet.Interactive.Events.CompletionItem;

namespace VascNotebooks.Interactive;

/// <summary>Completes a <c>#!vasc</c> line. The host's own completions know neither the input nor a half-typed word.</summary>
internal sealed class Completions(Command grammar)
{
    private const int MostPaths = 500;

    // A file is read for its channels while the user waits.
    private const long MostBytesToRead = 64L << 20;

    public void AddTo(Kernel kernel) => kernel.AddMiddleware((command, context, next) =>
    {
        // The host cuts the command down to one statement, and drops a verb that stands alone. The context has the request as it came.
        if (command is not RequestCompletions || context.Command is not RequestCompletions request
            || LineBeforeCursor(request) is not { } line || !line.StartsWith(grammar.Name + " ", StringComparison.Ordinal))
            return next(command, context);

        int start = line.Count('"') % 2 == 1 ? line.LastIndexOf('"') : line.LastIndexOf(' ') + 1;
        string typed = line[start..].TrimStart('"');
        string[] words = [.. CommandLineParser.SplitCommandLine(line[grammar.Name.Length..start])];
        CompletionItem[] items =
            [.. Offer(words, typed, kernel).Where(item => item.DisplayText.StartsWith(typed, StringComparison.OrdinalIgnoreCase))];
        context.Publish(new CompletionsProduced(
            items, request, new LinePositionSpan(request.LinePosition with { Character = start }, request.LinePosition)));
        return Task.CompletedTask;
    });

    private static string? LineBeforeCursor(RequestCompletions request) =>
        request.Code.Split('\n').ElementAtOrDefault(request.LinePosition.Line) is { } line && request.LinePosition.Character <= line.Length
            ? line[..request.LinePosition.Character]
            : null;

    private static CompletionItem Item(string text, string kind, string? help = null)
    {
        bool isFolder = text.EndsWith('/');
        string inserted = text.Contains(' ') ? $"\"{text}{(isFolder ? "" : "\"")}" : text;
        return new CompletionItem(text, kind, filterText: inserted, insertText: inserted, documentation: help);
    }

    private static IEnumerable<CompletionItem> Inputs(string typed, Kernel kernel) => Variables.All(kernel)
        .Where(variable => variable.Value is IReportable or Signal or Table or string or IEnumerable<double> or Deedle.IFrame)
        .Select(variable => Item(variable.Name, "Local", variable.Value!.GetType().Name))
        .Concat(Paths(typed));

    private static IEnumerable<CompletionItem> Paths(string typed)
    {
        string folder = typed[..(typed.LastIndexOfAny(['/', Path.DirectorySeparatorChar]) + 1)];
        var place = new DirectoryInfo(folder.Length > 0 ? folder : ".");
        return !place.Exists ? [] : place.EnumerateFileSystemInfos("*", new EnumerationOptions())
            .Select(entry => folder + entry.Name + (entry is DirectoryInfo ? "/" : ""))
            .Where(path => path.StartsWith(typed, StringComparison.OrdinalIgnoreCase))
            .Order(StringComparer.OrdinalIgnoreCase)
            .Take(MostPaths)
            .Select(path => Item(path, "Value"));
    }

    private static IEnumerable<CompletionItem> Channels(string? input, Kernel kernel) =>
        (input is null ? null : Variables.Find(kernel, input) ?? input) switch
        {
            Recording recording => Channels(recording),
            string path when File.Exists(path) && new FileInfo(path).Length <= MostBytesToRead => Channels(Opening(path)),
            _ => [],
        };

    private static IEnumerable<CompletionItem> Channels(Recording recording) =>
        recording.Signals.Select(signal => Item(signal.Name, "Field", signal.Unit));

    private static Recording Opening(string path)
    {
        try
        {
            return RecordingFile.LoadSeriesSet(path);
        }
        catch (InputException)
        {
            // Running the cell says what is wrong with the file.
            return new Recording();
        }
    }

    private IEnumerable<CompletionItem> Offer(string[] words, string typed, Kernel kernel)
    {
        if (words.Length == 0)
            return grammar.Subcommands.Select(verb => Item(verb.Name, "Method", verb.Description));
        if (grammar.Subcommands.FirstOrDefault(verb => verb.Name == words[0]) is not { } command)
            return [];

        Option? Valued(string word) => command.Options.FirstOrDefault(option => option.Name == word && option.ValueType != typeof(bool));
        string[] positional = [.. words.Skip(1)
            .Where((word, before) => !word.StartsWith("--", StringComparison.Ordinal) && Valued(words[before]) is null)];
        if (Valued(words[^1]) is { } open)
        {
            return open.HelpName switch
            {
                "CHANNEL" or "COLUMN" => Channels(positional.LastOrDefault(), kernel),
                "FILE" or "FOLDER" or "LABEL|FILE" => Paths(typed),
                _ => open.GetCompletions(CompletionContext.Empty).Select(choice => Item(choice.Label, "EnumMember")),
            };
        }

        if (typed.StartsWith('-') || command.Arguments.ElementAtOrDefault(positional.Length) is not { } argument)
            return command.Options.Where(option => !option.Hidden).Select(option => Item(option.Name, "Property", option.Description));
        return argument.Name switch
        {
            "KIND" => Subclasses.CreateAll<SimulationKind>().Select(kind => Item(kind.Name, "EnumMember")),
            "VERB" => Verb.All.Where(verb => verb.Batching != Batching.None).Select(verb => Item(verb.Name, "Method", verb.Description)),
            "LABEL" or "RECORD" => [],
            _ => Inputs(typed, kernel),
        };
    }
}
