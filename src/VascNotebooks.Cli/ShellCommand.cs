using System.CommandLine;

namespace VascNotebooks.Cli;

/// <summary>A command that only a shell has. Every subclass in this assembly is found by itself.</summary>
internal abstract class ShellCommand(string name, string description) : Command(name, description)
{
    /// <returns>The exit status.</returns>
    public abstract int Execute(ParseResult parsed, ShellHost host, TextWriter output);
}
