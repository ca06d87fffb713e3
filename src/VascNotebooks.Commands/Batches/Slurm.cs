using System.ComponentModel;
using System.Diagnostics;
using VascNotebooks.Formats;
using VascNotebooks.Tables;

namespace VascNotebooks.Commands.Batches;

/// <summary>Submits a batch as a job array, and a merge job that waits for it.</summary>
/// <param name="folder">Takes the scripts and the logs.</param>
/// <param name="settings">Further <c>sbatch</c> options, without their dashes.</param>
internal sealed class Slurm(string folder, IReadOnlyList<string> settings)
{
    /// <param name="arguments">Those of <c>vasc</c> that would run the whole batch here.</param>
    public BatchNotice Submit(IReadOnlyList<string> arguments, int tasks, int records)
    {
        string tool = DotnetHost.ToolAssembly
            ?? throw new InputException("--slurm needs the vasc tool, which the jobs run. Submit from a shell.");
        if (folder.Contains('\\', StringComparison.Ordinal))
            throw new InputException($"Slurm cannot write logs to a path with a backslash, such as '{folder}'. Choose another --out.");
        string command = string.Join(' ', new[] { DotnetHost.Executable, tool }.Concat(arguments).Select(Quote));
        // In Slurm's log names, % starts a placeholder.
        string logs = folder.Replace("%", "%%", StringComparison.Ordinal);
        string array = Queue(
            "task", $"{command} --shard \"$SLURM_ARRAY_TASK_ID/{tasks}\"", $"--array=1-{tasks}", $"--output={logs}/task-%A-%a.log");
        // After any outcome: if a task was cancelled, the merge says what is missing, where `afterok` would wait for ever.
        string merge = Queue("merge", $"{command} --merge", $"--dependency=afterany:{array}", $"--output={logs}/merge-%j.log");
        return new BatchNotice(
            new Summary { ["records"] = records, ["tasks"] = tasks, ["array_job"] = array, ["merge_job"] = merge, ["logs"] = folder });
    }

    /// <summary>One word for a POSIX shell, whatever it holds.</summary>
    internal static string Quote(string word) => $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    private string Queue(string name, string command, params string[] options)
    {
        string script = Path.Combine(folder, $"{name}.sh");
        AtomicFile.WriteText(script, $"#!/bin/sh\ncd {Quote(Environment.CurrentDirectory)} || exit 1\nexec {command}\n");
        string[] arguments =
        [
            "--parsable", $"--job-name=vasc-{name}", .. settings.Select(setting => "--" + setting.TrimStart('-')), .. options, script,
        ];
        try
        {
            using Process sbatch = Process.Start(
                new ProcessStartInfo("sbatch", arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
            Task<string> complaint = sbatch.StandardError.ReadToEndAsync();
            string job = sbatch.StandardOutput.ReadToEnd().Trim().Split('\n')[^1].Split(';')[0];
            sbatch.WaitForExit();
            return sbatch.ExitCode == 0
                ? job
                : throw new InputException(
                    $"Slurm refused the {name} job: {complaint.Result.Trim()} Pass what your site needs with --sbatch NAME=VALUE.");
        }
        catch (Win32Exception error)
        {
            throw new InputException("sbatch was not found on PATH. Run this on the cluster's login node, or leave out --slurm.", error);
        }
    }
}
