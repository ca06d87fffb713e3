using System.CommandLine;
using System.CommandLine.Parsing;
using VascNotebooks.Batches;
using VascNotebooks.Formats;
using VascNotebooks.Signals;

namespace VascNotebooks.Commands;

/// <summary>An input of several recordings: paths, wildcards, folders or variables.</summary>
internal static class SweepFiles
{
    private const int MostFiles = 1000;

    /// <summary>Its value is the first word. <see cref="Load"/> reads them all.</summary>
    public static readonly Argument<string> Argument = new("FILE")
    {
        Description = "A sweep, as one recording, several or a folder of them; or a study's CSV. In a notebook, a variable's name will do.",
        Arity = ArgumentArity.OneOrMore,
        CustomParser = FirstWord,
    };

    /// <summary>Null when the input is a single file or variable.</summary>
    public static Recording[]? Load(VerbCall call)
    {
        string[] words = [.. call.Words(Argument)];
        if (words.Length <= 1 && call.Input is IEnumerable<Recording> recordings)
            return [.. recordings];
        object[] named = [call.Input!, .. words.Skip(1).Select(word => call.Host.FindVariable(word) ?? word)];
        if (named is [var only] && !IsMany(only))
            return null;
        object[] inputs = [.. named.SelectMany(Expand).Distinct()];
        if (inputs.Length > MostFiles)
            throw new InputException($"A sweep may have up to {MostFiles} files, but {inputs.Length} were given. Name those of one sweep.");
        InputGuard.ThrowIfOverwrites(call.OutPath, inputs.OfType<string>());
        return Array.ConvertAll(inputs, input => input switch
        {
            string path => RecordingFile.Load(path, call.LoadOptions),
            Recording recording => recording,
            _ => throw new InputException($"A sweep is made of recordings or paths, but a {input.GetType().Name} was given."),
        });
    }

    private static string FirstWord(ArgumentResult result)
    {
        if (result.Tokens.FirstOrDefault(token => token.Value.StartsWith("--", StringComparison.Ordinal)) is { } stray)
            result.AddError($"There is no option '{stray.Value}'.");
        return result.Tokens.Count > 0 ? result.Tokens[0].Value : "";
    }

    private static bool IsMany(object input) => input is string path && (Directory.Exists(path) || IsPattern(path));

    private static bool IsPattern(string path) => Path.GetFileName(path).AsSpan().ContainsAny('*', '?') && !File.Exists(path);

    private static IEnumerable<object> Expand(object input)
    {
        if (input is not string path || !IsMany(path))
            return [input];
        (string folder, string pattern) =
            IsPattern(path) ? (Path.GetDirectoryName(Path.GetFullPath(path))!, Path.GetFileName(path)) : (path, "*");
        string[] files = Directory.Exists(folder) ? [.. Directory.EnumerateFiles(folder, pattern).Where(IsRecording)] : [];
        return files.Length > 0
            ? files.Order(StringComparer.Ordinal)
            : throw new InputException($"'{path}' holds no recording. Name the sweep's files one by one.");
    }

    private static bool IsRecording(string path) =>
        RecordingFinder.LooksLikeRecording(path)
        && !path.EndsWith(".corrections.csv", StringComparison.OrdinalIgnoreCase)
        && !Path.GetFileName(path).StartsWith('.');
}
