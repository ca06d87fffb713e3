using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.Directives;
using VascNotebooks.Commands;
using VascNotebooks.Views;

namespace VascNotebooks.Interactive;

/// <summary>
/// <c>#!vasc VERB</c>. The directives give the host its hover text. The line itself is parsed as in a shell, because the
/// host's binder drops repeated options and stray words without a message.
/// </summary>
internal static class VascMagic
{
    private const string Name = "#!vasc";
    private static readonly Option<string?> As = Define.Text("--as", "NAME", "Keep the result as a variable in C# and F#.");
    private static readonly Option<bool> Quiet = Define.Flag("--quiet", "Show only the warnings.");

    public static void AddTo(Kernel root)
    {
        var grammar = new Command(Name, "Vascular tone and sympathetic activity from physiological recordings.") { new HelpOption() };
        var directive = new KernelActionDirective(Name, grammar.Description)
        {
            Parameters = { new("--help", "Show help.") { Flag = true } },
        };
        foreach (Verb verb in Verb.All)
        {
            var command = new VerbCommand(verb) { As, Quiet };
            grammar.Add(command);
            directive.Subcommands.Add(Describe(command));
        }

        // Polyglot Notebooks asks the cell's language for completions, and Jupyter the root.
        var completions = new Completions(grammar);
        foreach (Kernel kernel in Variables.LanguageKernels(root).Append(root))
            completions.AddTo(kernel);
        foreach (KernelActionDirective part in directive.Subcommands.Append(directive))
        {
            string bare = part == directive ? "--help" : part.Name;
            root.AddDirective(
                part, (command, context) => context.FailOnBadInputAsync(command, () => RunAsync(grammar, Words(command, bare), context)));
        }
    }

    private static KernelActionDirective Describe(VerbCommand command)
    {
        var directive = new KernelActionDirective(command.Name, command.Description);
        foreach (Argument argument in command.Arguments.TakeLast(1))
            directive.Parameters.Add(new KernelDirectiveParameter("--input", argument.Description) { AllowImplicitName = true });
        foreach (Option option in command.Options)
        {
            bool isFlag = option.ValueType == typeof(bool);
            directive.Parameters.Add(
                new KernelDirectiveParameter(option.Name, option.Description) { Flag = isFlag, MaxOccurrences = int.MaxValue });
        }

        return directive;
    }

    // The command prints as "Directive: #!vasc …", which is the only public way to its line. A verb that stands alone is left out of it.
    private static string[] Words(KernelCommand command, string bare)
    {
        string printed = command.ToString()!, line = printed[(printed.IndexOf(Name, StringComparison.Ordinal) + Name.Length)..];
        return [.. CommandLineParser.SplitCommandLine(line).Where(word => word != "--input").DefaultIfEmpty(bare)];
    }

    private static async Task RunAsync(Command grammar, string[] words, KernelInvocationContext context)
    {
        ParseResult parsed = grammar.Parse(words, VerbCommand.Parsing);
        if (parsed.Action is HelpAction)
        {
            using var help = new StringWriter();
            parsed.Invoke(new InvocationConfiguration { Output = help });
            context.Print(help.ToString());
            return;
        }

        VerbCommand.ThrowIfInvalid(parsed, Name);
        string? variable = parsed.GetValue(As);
        if (variable is not null)
            Variables.ThrowUnlessName(variable);
        VerbOutcome outcome;
        using (var host = new CellHost(context))
            outcome = ((VerbCommand)parsed.CommandResult.Command).Execute(parsed, host);
        if (variable is not null)
            await Variables.SetAsync(Kernel.Root, variable, outcome.Result);
        Show(outcome, parsed.GetValue(Quiet), context);
    }

    private static void Show(VerbOutcome outcome, bool quiet, KernelInvocationContext context)
    {
        if (outcome.AsJson)
        {
            context.Print(outcome.ToJson());
            return;
        }

        string warnings = Report.WarningsToHtml([.. quiet ? outcome.Warnings : outcome.InputWarnings]);
        if (warnings.Length > 0 || !quiet)
            context.DisplayAs(Markup.Block(warnings) + (quiet ? "" : Displays.ToHtml(outcome.Result)), "text/html");
    }
}
