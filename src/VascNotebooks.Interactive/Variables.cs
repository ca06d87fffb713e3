using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.Formatting;

namespace VascNotebooks.Interactive;

/// <summary>Reads and sets variables of the C# and F# kernels.</summary>
internal static partial class Variables
{
    public const string CSharp = "csharp";
    public const string FSharp = "fsharp";

    // F#'s keywords and reserved words, less those that C# has too.
    private static readonly string[] FSharpKeywords = (
        "_ and asr assert begin component constraint done downcast downto elif end exception fun function global include inherit inline " +
        "land lazy let lor lsl lsr lxor match member mixin mod module mutable not of open or parallel process pure rec sig tailcall " +
        "then to trait type upcast use val when with yield").Split(' ');

    // Every variable's name is among the words that were run. The kernels' own lists format each value, which takes seconds.
    private static readonly ConcurrentDictionary<string, bool> Words = [];

    // Asking the F# kernel anything starts it, which takes seconds. It holds nothing before its first cell.
    private static bool fsharpHasRun;

    public static IEnumerable<Kernel> LanguageKernels(Kernel root) =>
        new[] { CSharp, FSharp }.Select(root.FindKernelByName).OfType<Kernel>();

    public static void NoteCell(Kernel kernel, string code)
    {
        fsharpHasRun |= kernel.Name == FSharp;
        NoteWords(code);
    }

    public static void ThrowUnlessName(string text)
    {
        if (!IsName(text))
            throw new InputException($"--as needs a name of letters, digits and underscores, but got '{text}'.");
        if (SyntaxFacts.GetKeywordKind(text) != SyntaxKind.None)
            throw new InputException($"--as cannot be '{text}', which is a keyword of C#. Choose another name.");
    }

    /// <summary>Looks in the cell's own language first.</summary>
    public static object? Find(Kernel current, string name) =>
        !IsName(name) ? null : Running(current).Select(kernel => ValueIn(kernel, name)).FirstOrDefault(value => value is not null);

    /// <summary>A word that names no variable has no value.</summary>
    public static IEnumerable<(string Name, object? Value)> All(Kernel current) =>
        Words.Keys.Order(StringComparer.Ordinal).Select(name => (name, Find(current, name)));

    public static async Task SetAsync(Kernel root, string name, object value)
    {
        NoteWords(name);
        foreach (Kernel kernel in LanguageKernels(root))
        {
            foreach (KernelCommand command in Setting(name, value, kernel.Name))
            {
                if (kernel.Name == FSharp && (!fsharpHasRun || FSharpKeywords.Contains(name)))
                    kernel.DeferCommand(command);
                else
                    await root.SendAsync(command);
            }
        }
    }

    private static bool IsName(string text) =>
        text.Length > 0 && !char.IsDigit(text[0]) && text.All(c => char.IsLetterOrDigit(c) || c == '_');

    private static IEnumerable<Kernel> Running(Kernel current) =>
        LanguageKernels(current.RootKernel).Where(kernel => kernel.Name != FSharp || fsharpHasRun).OrderBy(kernel => kernel != current);

    // F# takes a keyword for a name only in code, between double backticks.
    private static KernelCommand[] Setting(string name, object value, string language)
    {
        SendValue Send(string target) => new(target, value, new FormattedValue("text/plain", value.ToString()), language);
        return language == FSharp && FSharpKeywords.Contains(name)
            ? [Send($"{name}'"), new SubmitCode($"let ``{name}`` = {name}'", language)]
            : [Send(name)];
    }

    private static void NoteWords(string code)
    {
        foreach (Match word in Word().Matches(code))
            Words.TryAdd(word.Value, true);
    }

    // Both kernels have a getter <T>(name, out value), but on no shared type, and the F# kernel is not published as a library.
    private static object? ValueIn(Kernel kernel, string name)
    {
        object?[] arguments = [name, null];
        kernel.GetType()
            .GetMethod(kernel.Name == FSharp ? "handleTryGetValue" : "TryGetValue")!.MakeGenericMethod(typeof(object))
            .Invoke(kernel, arguments);
        return arguments[1];
    }

    [GeneratedRegex(@"\b[\p{L}_]\w*")]
    private static partial Regex Word();
}
