using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using VascNotebooks.Commands;

namespace VascNotebooks.Interactive;

/// <summary>Applies <c>VASC_PARAM_NAME</c> variables to the parameters cell, under any host.</summary>
internal static class EnvironmentParameters
{
    public static void AddTo(Kernel kernel) => kernel.AddMiddleware(async (command, context, next) =>
    {
        if (command is SubmitCode cell)
            Variables.NoteCell(kernel, cell.Code);
        if (command is not SubmitCode { Code: var code } || !ParametersCell.IsOne(code))
        {
            await next(command, context);
            return;
        }

        await context.FailOnBadInputAsync(command, async () =>
        {
            string overridden = ParametersCell.Override(code, ParametersCell.FromEnvironment(), CallerFolders());
            if (overridden == code)
            {
                await next(command, context);
                return;
            }

            context.Print($"Set from the environment:\n{string.Join('\n', overridden.Split('\n').Except(code.Split('\n')))}\n");
            await kernel.SendAsync(new SubmitCode(overridden, kernel.Name));
        });
    });

    // Jupyter starts the kernel in the notebook's folder, and leaves PWD at the caller's. Where there is no PWD, the caller is most
    // often in the notebook's folder or the one above.
    private static string[] CallerFolders() =>
        [.. new[] { Environment.GetEnvironmentVariable("PWD"), Path.GetFullPath("."), Path.GetFullPath("..") }
            .OfType<string>().Where(Path.IsPathFullyQualified)];
}
