using System.CommandLine;
using System.Reflection;
using VascNotebooks.Commands;
using VascNotebooks.Formats;

namespace VascNotebooks.Cli.Notebooks;

internal sealed class NewCommand : ShellCommand
{
    private const string Prefix = "new/";

    // Polyglot Notebooks starts a kernel of its own, so load.dib reads here where the kit is.
    private const string ToolPointer = ".vasc-tool-folder";
    private readonly Argument<string> folder = Define.Input("FOLDER", "It is made if need be. No notebook or sample in it is replaced.");

    public NewCommand() : base("new", "Write the notebooks and their sample data into a folder.") => Add(folder);

    public override int Execute(ParseResult parsed, ShellHost host, TextWriter output)
    {
        string root = parsed.GetRequiredValue(folder);
        if (root.Length == 0 || File.Exists(root))
            throw new InputException($"'{root}' cannot be a folder. Choose another name.");
        Assembly assembly = typeof(NewCommand).Assembly;
        int written = 0;
        foreach (string resource in assembly.GetManifestResourceNames().Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)))
        {
            string path = Path.Combine(root, resource[Prefix.Length..]);
            if (File.Exists(path))
            {
                host.Tell($"Kept your {path}");
                continue;
            }

            using Stream content = assembly.GetManifestResourceStream(resource)!;
            AtomicFile.Write(path, content.CopyTo);
            written++;
        }

        AtomicFile.WriteText(Path.Combine(root, "notebooks", ToolPointer), AppContext.BaseDirectory);
        output.WriteLine($"Wrote {written} files in {root}. There, try `vasc run notebooks/00-tour.ipynb`, `vasc lab` or VS Code.");
        return Shell.Success;
    }
}
