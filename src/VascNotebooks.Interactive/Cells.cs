using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.Events;
using Microsoft.DotNet.Interactive.Formatting;

namespace VascNotebooks.Interactive;

/// <summary>Text and errors in the running cell's output.</summary>
internal static class Cells
{
    public static void Print(this KernelInvocationContext context, string text) =>
        context.Publish(new StandardOutputValueProduced(context.Command, [new FormattedValue(PlainTextFormatter.MimeType, text)]));

    /// <summary>Bad input fails the cell with its message alone, and no stack trace.</summary>
    public static async Task FailOnBadInputAsync(this KernelInvocationContext context, KernelCommand command, Func<Task> work)
    {
        try
        {
            await work();
        }
        catch (InputException error)
        {
            context.Fail(command, message: error.Message);
        }
    }
}
