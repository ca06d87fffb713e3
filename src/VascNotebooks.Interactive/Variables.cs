using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.Formatting;

namespace VascNotebooks.Interactive;

/// <summary>Reads and sets variables of the C# and F# kernels.</summary>
internal static class Variables
{
    public const string CSharp = "csharp";
    public const string FSharp = "fsharp";

    // Asking the F# kernel anything starts it, which takes seconds. It holds nothing before its first cell.
    private static bool fsharpHasRun;

    public static IEnumerable<Kernel> LanguageKernels(Kernel root) =>
        new[] { CSharp, FSharp }.Select(root.FindKernelByName).OfType<Kernel>();

    public static void NoteCellIn(Kernel kernel) => fsharpHasRun |= kernel.Name == FSharp;

    public static bool IsName(string text) =>
        text.Length > 0 && !char.IsDigit(text[0]) && text.All(c => char.IsLetterOrDigit(c) || c == '_');

    /// <summary>Looks in the cell's own language first.</summary>
    public static object? Find(Kernel current, string name) => !IsName(name) ? null : LanguageKernels(current.RootKernel)
        .Where(kernel => kernel.Name != FSharp || fsharpHasRun)
        .OrderBy(kernel => kernel != current)
        .Select(kernel => ValueIn(kernel, name))
        .FirstOrDefault(value => value is not null);

    public static async Task SetAsync(Kernel root, string name, object value)
    {
        foreach (Kernel kernel in LanguageKernels(root))
        {
            var command = new SendValue(name, value, new FormattedValue("text/plain", value.ToString()), kernel.Name);
            if (kernel.Name == FSharp && !fsharpHasRun)
                kernel.DeferCommand(command);
            else
                await root.SendAsync(command);
        }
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
}
