using System.Diagnostics;
using System.Text.Json;

namespace VascNotebooks.Benchmarks;

/// <summary>Times the kit and then each installed peer on the same input, one thread each, and checks that their answers agree.</summary>
internal static class PeerComparison
{
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(1.5), Measuring = TimeSpan.FromSeconds(1.5);

    /// <returns>1 if any answer disagrees. A missed target is printed, and is no failure.</returns>
    public static int Run()
    {
        if (Environment.ProcessorCount > 1)
            return RunOnOneThread();
        var folder = Directory.CreateTempSubdirectory("vasc-peers").FullName;
        try
        {
            Console.WriteLine("| Work | Ours (ms) | Peer | Its time (ms) | Ratio | Target | Answers |\n|---|--:|---|--:|--:|--:|---|");
            return PeerCases.All(folder).Select(work => Compare(work, folder)).ToList().All(agrees => agrees) ? 0 : 1;
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static int RunOnOneThread()
    {
        var start = new ProcessStartInfo("dotnet", [typeof(PeerComparison).Assembly.Location, "peers"]);
        foreach (var name in new[] { "DOTNET_PROCESSOR_COUNT", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "NUMBA_NUM_THREADS" })
            start.Environment[name] = "1";
        // With one processor the runtime would wait a second before it optimises hot code.
        start.Environment["DOTNET_TC_CallCountingDelayMs"] = "0";
        using var child = Process.Start(start);
        child.WaitForExit();
        return child.ExitCode;
    }

    private static bool Compare(PeerCase work, string folder)
    {
        var answer = work.Ours();
        BestMs(work.Ours, WarmUp);
        var oursMs = BestMs(work.Ours, Measuring);
        var agrees = true;
        foreach (var peer in RunPeers(work.Task, folder))
        {
            var disagreement = peer.Answer is null ? null : work.Disagreement(answer, peer.Answer);
            agrees &= disagreement is null;
            var isMet = peer.Ms / oursMs >= work.Target;
            var verdict = peer.IsStandIn ? "none" : Invariant($"{work.Target:#,0.#} × {(isMet ? "met" : "missed")}");
            Console.WriteLine(Invariant($"| {work.Name} | {oursMs:G3} | {peer.Name} | ") + (peer.Answer is null
                ? "not installed | | | |"
                : Invariant($"{peer.Ms:#,0.###} | {peer.Ms / oursMs:#,0.#} × | {verdict} | {disagreement ?? "agree"} |")));
        }

        return agrees;
    }

    private static double BestMs(Func<double[]> work, TimeSpan duration)
    {
        var best = double.PositiveInfinity;
        for (var (all, runs) = (Stopwatch.StartNew(), 0); all.Elapsed < duration || runs < 3; runs++)
        {
            var started = Stopwatch.GetTimestamp();
            work();
            best = Math.Min(best, Stopwatch.GetElapsedTime(started).TotalMilliseconds);
        }

        return best;
    }

    private static PeerRun[] RunPeers(string task, string folder)
    {
        var script = Repository.PathOf("tests/VascNotebooks.Benchmarks/Peers/peers.py");
        var interpreter = Environment.GetEnvironmentVariable("PYTHON") ?? "python3";
        using var python = Process.Start(new ProcessStartInfo(interpreter, [script, task, folder]) { RedirectStandardOutput = true });
        var json = python.StandardOutput.ReadToEnd();
        python.WaitForExit();
        return python.ExitCode == 0
            ? JsonSerializer.Deserialize<PeerRun[]>(json, JsonSerializerOptions.Web)
            : throw new InvalidOperationException("peers.py failed. Set PYTHON to an interpreter that has NumPy and SciPy.");
    }

    /// <param name="IsStandIn">It gives an answer to check where the peer is absent, and the target is not set against it.</param>
    private sealed record PeerRun(string Name, double Ms, double[] Answer, bool IsStandIn);
}
