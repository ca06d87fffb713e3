using System.Diagnostics;
using System.Globalization;
using VascNotebooks.Signals;
using VascNotebooks.Simulation;

namespace VascNotebooks.Benchmarks;

/// <summary>Time and peak memory of <c>vasc</c> as a whole process, on simulated recordings.</summary>
internal sealed class ProcessMeasurements(string[] command, string folder)
{
    private const int LoopS = 300;
    private static readonly Lazy<Recording> LoopAt250Hz = new(() => Loop(250));

    /// <param name="command">How to start <c>vasc</c>.</param>
    public static int Run(string[] command)
    {
        var folder = Directory.CreateTempSubdirectory("vasc-processes").FullName;
        try
        {
            new ProcessMeasurements(command, folder).MeasureAll();
            return 0;
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static Recording Loop(double rateHz) =>
        CardiovascularSimulator.Simulate(new() { DurationS = LoopS, RateHz = rateHz, PpgDelayS = 0.95 }).Recording;

    private void MeasureAll()
    {
        Console.WriteLine("| Process | Time (s) | Peak memory (MB) |\n|---|--:|--:|");
        string[] Beta(string input) => ["beta", input, "--out", Path.Combine(folder, "beta.csv")];
        Measure("`beta`, 5 min at 250 Hz, WFDB", 7, Beta(WriteWfdb(folder, "short", minutes: 5)));
        Measure("`beta`, 5 min at 250 Hz, CSV", 7, Beta(WriteCsv(250, minutes: 5)));
        Measure("`beta`, 10 min at 500 Hz, CSV", 3, Beta(WriteCsv(500, minutes: 10)));
        Measure("`beta`, 100 min at 500 Hz, CSV", 3, Beta(WriteCsv(500, minutes: 100)));
        Measure("`beta`, 2.4 h at 250 Hz, WFDB", 3, Beta(WriteWfdb(folder, "tenth", minutes: 144)));
        Measure("`beta`, 24 h at 250 Hz, WFDB", 1, Beta(WriteWfdb(folder, "day", minutes: 1440)));

        var cohort = Directory.CreateDirectory(Path.Combine(folder, "cohort")).FullName;
        for (var record = 0; record < 200; record++)
            WriteWfdb(folder, Invariant($"cohort/r{record}"), minutes: 5);
        string[] batch = ["batch", "beta", cohort, "--out", Path.Combine(folder, "all.parquet")];
        Measure("`batch beta`, 200 records of 5 min", 1, batch);
        Measure("The same batch again, nothing changed", 1, batch);

        var notebook = Path.Combine(folder, "first.ipynb");
        File.WriteAllText(notebook, """{ "cells": [{ "cell_type": "code", "source": "#!vasc beta short.hea" }] }""");
        Measure(
            "`run`, from nothing to a first chart", 3, ["run", notebook, "--out", Path.Combine(folder, "first.html")], showMemory: false);
    }

    private void Measure(string name, int runs, string[] arguments, bool showMemory = true)
    {
        var (seconds, peakBytes) = Enumerable.Range(0, runs).Select(_ => RunOnce(arguments)).Order().ElementAt(runs / 2);
        Console.WriteLine(Invariant($"| {name} | {seconds:0.00} | {(showMemory ? peakBytes / 1_000_000 : "")} |"));
    }

    private (double Seconds, long PeakBytes) RunOnce(string[] arguments)
    {
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(
            new ProcessStartInfo(command[0], [.. command[1..], .. arguments])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            });
        Task<string> errors = process.StandardError.ReadToEndAsync(), _ = process.StandardOutput.ReadToEndAsync();
        long peak = 0;
        try
        {
            for (; !process.WaitForExit(20); process.Refresh())
                peak = Math.Max(peak, process.PeakWorkingSet64);
        }
        catch (InvalidOperationException)
        {
            // It ended between the two calls.
            process.WaitForExit();
        }

        return process.ExitCode == 0 ? (clock.Elapsed.TotalSeconds, peak) : throw new InvalidOperationException(errors.Result);
    }

    /// <summary>A simulated ECG, pressure and PPG at 250 Hz.</summary>
    public static string WriteWfdb(string folder, string name, int minutes)
    {
        int[] gains = [1000, 100, 10_000];
        var (signals, path, record) = (LoopAt250Hz.Value.Signals, Path.Combine(folder, name), Path.GetFileName(name));
        File.WriteAllLines(path + ".hea", [
            Invariant($"{record} 3 250 {minutes * 60 * 250}"),
            .. signals.Select((signal, k) => Invariant($"{record}.dat 16 {gains[k]}/{signal.Unit} 16 0 0 0 0 {signal.Name}")),
        ]);
        using var writer = new BinaryWriter(new BufferedStream(File.Create(path + ".dat")));
        for (var i = 0; i < minutes * 60 * 250; i++)
        {
            for (var k = 0; k < signals.Length; k++)
                writer.Write((short)Math.Round(gains[k] * signals[k][i % signals[k].Length]));
        }

        return path + ".hea";
    }

    private string WriteCsv(int rateHz, int minutes)
    {
        var (signals, path) = (Loop(rateHz).Signals, Path.Combine(folder, "take.csv"));
        string[] cells =
        [
            .. Enumerable.Range(0, LoopS * rateHz)
                .Select(i => string.Join(',', signals.Select(s => s[i].ToString("F4", CultureInfo.InvariantCulture)))),
        ];
        File.WriteAllLines(path, Enumerable.Range(0, minutes * 60 * rateHz)
            .Select(i => Invariant($"{(double)i / rateHz:F3},{cells[i % cells.Length]}"))
            .Prepend("time_s,ECG,ABP,PPG"));
        return path;
    }
}
