using System.Runtime.InteropServices;
using VascNotebooks.Beats;
using VascNotebooks.Complexity;
using VascNotebooks.Formats;
using VascNotebooks.Numerics;
using VascNotebooks.Responses;
using VascNotebooks.Signals;
using VascNotebooks.Simulation;
using VascNotebooks.Stiffness;

namespace VascNotebooks.Benchmarks;

/// <param name="Task">The function of peers.py that does the same work.</param>
/// <param name="Disagreement">Compares our answer with a peer's; null if they agree.</param>
internal sealed record PeerCase(
    string Name, string Task, double Target, Func<double[]> Ours, Func<double[], double[], string> Disagreement);

/// <summary>The work that is compared. Each case writes its input to the folder as it is reached.</summary>
internal static class PeerCases
{
    public static IEnumerable<PeerCase> All(string folder)
    {
        void Share(string name, ReadOnlySpan<double> values) =>
            File.WriteAllBytes(Path.Combine(folder, name), MemoryMarshal.AsBytes(values));

        var record = Path.Combine(Repository.SharedData, "mitdb", "101.hea");
        var ecg = File.Exists(record) ? RecordingFile.Load(record).Signals[0].Slice(0, 1800) : Simulate(1800, 360)["ECG"];
        Share("x", ecg.Span);
        yield return new($"R peaks, 30 min at 360 Hz ({(ecg.IsSimulated ? "simulated" : "MIT-BIH 101")})", "r_peaks", 2,
            () => [.. RPeaks.Find(ecg).Beats.Select(beat => beat.TimeS)], SameBeats);

        var ppg = Simulate(3600, 64)["PPG"];
        Share("x", ppg.Span);
        yield return new(
            "Pulse feet and peaks, 1 h at 64 Hz", "pulses", 5, () => [.. Pulses.Find(ppg).Pulses.Select(pulse => pulse.PeakS)], SameBeats);

        foreach (var count in new[] { 120, 4000, 30_000 })
        {
            var series = Noise(count);
            Share("x", series);
            yield return new(Invariant($"SampEn, N = {count:#,0}"), "sample_entropy", 5, () => [Entropy.Sample(series)], Within(1e-9));
        }

        var amplitudes = Noise(120);
        Share("x", amplitudes);
        yield return new("Entropy profile, N = 120", "entropy_profile", 20, () => [Entropy.Profile(amplitudes).Total], Within(1e-9));

        var take = Simulate(300, 250);
        var wall = WallSignals.Prepare(take["ABP"], take["PPG"], 15);
        var rPeaks = RPeaks.Find(take["ECG"]);
        var windows = BeatWindow.Between(rPeaks);
        Share("x", wall.Pressure.Span);
        Share("ppg", wall.Ppg.Span);
        Share("r_peaks", [.. rPeaks.Beats.Select(beat => beat.TimeS)]);
        yield return new($"Two-step β, {windows.Length} beats at 250 Hz", "two_step_beta", 20,
            () => [Finite.Median(Beta.FitBeats(wall, windows, 0, new BetaOptions()).Select(beat => beat.Beta))], Within(0.005));

        var response = StepResponse();
        Share("x", response.Span);
        yield return new("Transfer function, 30,001 samples", "transfer_function", 10_000,
            () => [(double)TransferFunction.Fit(response, Stimulus.Step(10), new ResponseOptions { Resamples = 0 }).Summarize()["mse"]],
            Within(0.001));

        var csv = Path.Combine(folder, "x.csv");
        TextBenchmarks.WriteCsv(csv);
        yield return new("Loading a 100 MB CSV", "load_csv", 2,
            () => [.. RecordingFile.Load(csv).Signals.Select(signal => signal[^1] + signal.Length)], Within(1e-12));
    }

    private static Recording Simulate(double durationS, double rateHz) =>
        CardiovascularSimulator.Simulate(new() { DurationS = durationS, RateHz = rateHz }).Recording;

    private static double[] Noise(int count) =>
        new SeededRandom(1) is var random ? [.. Enumerable.Range(0, count).Select(_ => random.Normal())] : [];

    // Poles at −0.5, −1 and −2, and a delay of 1.2 s after a step at 10 s.
    private static Signal StepResponse() => new(Noise(30_001).Select((noise, i) =>
    {
        var time = Math.Max(i / 1000.0 - 11.2, 0);
        return 0.03 * noise + 1 - 8.0 / 3 * Math.Exp(-0.5 * time) + 2 * Math.Exp(-time) - Math.Exp(-2 * time) / 3;
    }), 1000);

    private static string SameBeats(double[] ours, double[] theirs)
    {
        var f1 = 2.0 * ours.Count(time => theirs.Any(other => Math.Abs(other - time) <= 0.15)) / (ours.Length + theirs.Length);
        return f1 >= 0.995 ? null : Invariant($"only {f1:P1} of beats are shared");
    }

    private static Func<double[], double[], string> Within(double share) => (ours, theirs) =>
        ours.Length == theirs.Length && ours.Zip(theirs).All(pair => Math.Abs(pair.First / pair.Second - 1) <= share)
            ? null
            : Invariant($"differ: {ours[0]} and {theirs[0]}");
}
