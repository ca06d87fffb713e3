using System.CommandLine;
using VascNotebooks.Batches;

namespace VascNotebooks.Commands.Batches;

/// <summary>A verb with fixed options, to be run on many inputs.</summary>
/// <param name="words">The options as typed.</param>
internal sealed class BatchAnalysis(Verb verb, IReadOnlyList<string> words, IVerbHost outer)
{
    // No path and no notebook variable can have this name.
    private const string InputName = "\0input";

    public Verb Verb => verb;

    public IReadOnlyList<string> Words => words;

    /// <summary>Files that options name, such as a model.</summary>
    public IEnumerable<string> NamedFiles => words.Select(word => word.Split('=', 2)[^1]).Where(File.Exists).Select(Path.GetFullPath);

    /// <summary>The verb, its options and the build that runs them: any change makes earlier results stale.</summary>
    public string Settings => string.Join('\n', [
        verb.Name, .. words,
        .. new[] { typeof(InputException), typeof(Learning.StressModel), typeof(Verb) }.Select(type => $"{type.Module.ModuleVersionId}"),
    ]);

    public BatchAnalysis Without(params Option[] options) =>
        new(verb, [.. words.Where(word => !options.Any(option => word.StartsWith(option.Name + "=", StringComparison.Ordinal)))], outer);

    /// <summary>Parses the options, so that a mistake in them is one error and not one per recording.</summary>
    public VerbCall Check()
    {
        if (words.Select(word => word.Split('=', 2)[^1]).FirstOrDefault(value => outer.FindVariable(value) is not null) is { } variable)
            throw new InputException($"A batch cannot tell when the variable '{variable}' changes. Save it, and give the file.");
        return new VerbCall(Parse().Parsed, null, null, outer);
    }

    /// <param name="input">A path, a recording or a study.</param>
    public BatchOutput Run(object input)
    {
        (VerbCommand command, ParseResult parsed) = Parse(input as string ?? InputName);
        VerbOutcome outcome = command.Execute(parsed, new SilentHost(input));
        return BatchOutput.Of(outcome.Result, outcome.Warnings);
    }

    public override string ToString() => string.Join(' ', [verb.Name, .. words]);

    private (VerbCommand Command, ParseResult Parsed) Parse(string input = InputName)
    {
        // Options are shared between commands, and joining one is not safe from several threads.
        lock (Verb.All)
        {
            var command = new VerbCommand(verb);
            ParseResult parsed = new Command("batch") { command }.Parse([verb.Name, input, .. words], VerbCommand.Parsing);
            VerbCommand.ThrowIfInvalid(parsed, "vasc");
            return (command, parsed);
        }
    }

    private sealed class SilentHost(object input) : IVerbHost
    {
        public bool IsNotebook => false;

        public CancellationToken Interruption => CancellationToken.None;

        public object? FindVariable(string name) => name == InputName ? input : null;

        public void ShowStatus(string text, string? html = null) { }

        public void Tell(string text) { }
    }
}
