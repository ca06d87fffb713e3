using VascNotebooks.Beats;
using VascNotebooks.Complexity;
using VascNotebooks.Cycles;
using VascNotebooks.Formats;
using VascNotebooks.Numerics;
using VascNotebooks.Results;
using VascNotebooks.Signals;
using VascNotebooks.Simulation;
using VascNotebooks.Stiffness;
using VascNotebooks.Transit;

namespace VascNotebooks.Tests.Cycles;

/// <summary>Each headline output against each disturbance, on real records. The output is the table in docs/validation.md.</summary>
public class DisturbanceTableTests(ITestOutputHelper output)
{
    // Outputs are taken over the second half, and βn against the first.
    private const double FromS = 155, ToS = 280;
    private static readonly string[] Records = ["v648s", "a810s", "b516s"];

    // A relative tolerance is in per cent.
    private static readonly (string Name, string Unit, double Tolerance)[] Outputs =
    [
        ("Heart rate", "bpm", 0.1), ("RMSSD", "ms", 1), ("SBP", "mmHg", 1), ("βn", "%", 5), ("PAT", "ms", 10), ("PTT", "ms", 10),
        ("Amplitude", "%", 3),
    ];

    // Rejected: the outputs that must be missing, and why. Stated: those that may change, and what their result must then say.
    private static readonly Disturbance[] Disturbances =
    [
        new("High-pass at 0.5 Hz, PPG", ["high-pass=0.5"], Stated: ["βn", "Amplitude"], Words: "high-pass"),
        new("Peaks clipped at 80 %, PPG", ["clip=0.8,from=150"], Rejected: ["βn", "PAT", "PTT", "Amplitude"], Words: "clipped"),
        new("Gain step × 1.5, PPG", ["gain=1.5,from=150"], Stated: ["βn", "Amplitude"], Words: "steps by a factor"),
        new("Automatic gain, PPG", ["auto-gain=10"], Stated: ["βn", "Amplitude"], Words: "automatic gain"),
        new("Hum at 50 Hz, all", ["hum=50,size=2", "hum=50,size=0.2,channel=ABP", "hum=50,size=0.2,channel=PLETH"]),
        new("Sine current at 5 Hz, ECG", ["hum=5,size=3,from=170,to=194", "hum=5,size=3,from=234,to=258"]),
        new("Spikes at 4.7 Hz, 10 × R, ECG", ["spikes=4.7,size=10,width=4,from=150"]),
        new("Cuff calibration every 30 s", ["calibration=30"]),
        new("Drift of 200 ppm, pressure", ["drift=200"]),
        new("Drift of 200 ppm, PPG", ["drift=200,channel=PLETH"]),
        new("Pressure 12 s late", ["delay=12"]),
    ];

    [Fact]
    public void Every_output_is_unchanged_or_rejected_or_says_why_not()
    {
        Recording[] recordings = Array.ConvertAll(Records, WithScg);
        Measured[][] clean = Array.ConvertAll(recordings, Measure);
        var failures = new List<string>();
        output.WriteLine($"| | {string.Join(" | ", Outputs.Select(measure => $"{measure.Name} ({measure.Unit})"))} |");
        output.WriteLine($"| Tolerance | {string.Join(" | ", Outputs.Select(measure => Invariant($"{measure.Tolerance}")))} |");
        foreach (Disturbance disturbance in Disturbances)
        {
            Measured[][] disturbed =
                Array.ConvertAll(recordings, recording =>
                    Measure(SensorChain.Apply(recording, disturbance.Faults.Select(SensorFault.Parse))));
            var cells = Outputs.Select((measure, k) =>
            {
                double[] changes = [.. disturbed.Zip(clean, (after, before) =>
                    measure.Unit == "%" ? 100 * (after[k].Value / before[k].Value - 1) : after[k].Value - before[k].Value)];
                double worst = changes.Max(Math.Abs);
                bool says = disturbance.Words is not null && disturbed.All(own => own[k].Said.Contains(disturbance.Words));
                (string text, bool holds) = disturbance.Rejected?.Contains(measure.Name) == true
                    ? ($"rejected: {disturbance.Words}", says && changes.All(double.IsNaN))
                    : disturbance.Stated?.Contains(measure.Name) == true ? (Invariant($"{worst:0.0}, stated"), says)
                    : (Invariant($"{worst:0.0}"), changes.All(change => Math.Abs(change) <= measure.Tolerance));
                if (!holds)
                    failures.Add(
                        Invariant($"{disturbance.Name}, {measure.Name}: {string.Join("; ", changes.Select(c => Invariant($"{c:0.00}")))}"));
                return text;
            });
            output.WriteLine($"| {disturbance.Name} | {string.Join(" | ", cells)} |");
        }

        Assert.True(failures.Count == 0, string.Join('\n', failures));
    }

    private static Measured[] Measure(Recording recording)
    {
        BetaSeries beta = Beta.Estimate(recording);
        TransitSeries transit = TransitTimes.Measure(recording);
        AmplitudeSeries amplitudes = PulseAmplitudes.FindAll(recording)[0];
        CycleSeries cycles = transit.Cycles;
        static bool Inside(double timeS) => timeS is >= FromS and < ToS;

        // A value needs half the beats, and comes with their reasons and all that the result says.
        Measured Median(AnalysisResult result, IEnumerable<(double TimeS, double Value, string Reason)> beats)
        {
            var inside = beats.Where(beat => Inside(beat.TimeS)).ToList();
            double[] values = Finite.Values(inside.Select(beat => beat.Value));
            string reason = inside.Where(beat => beat.Reason is not null).CountBy(beat => beat.Reason).OrderBy(count =>
                count.Value).LastOrDefault().Key;
            return 2 * values.Length > inside.Count
                ? new(Finite.Median(values), string.Join(' ', result.Warnings.Append(result.Methods())))
                : new(double.NaN, reason ?? "");
        }

        double resting = Finite.Median(beta.Accepted.Where(beat => beat.TimeS is > 15 and < 140).Select(beat => beat.Beta));
        return
        [
            new(Finite.Mean(cycles.Cycles.Where(cycle => Inside(cycle.TimeS)).Select(cycle => cycle.HrBpm)), ""),
            new(Variability.Of(cycles.Heartbeats, FromS, ToS).RmssdMs, ""),
            Median(cycles, cycles.Cycles.Select(cycle => (cycle.TimeS, cycle.Pressure.SbpMmHg, cycle.Pressure.Reason))),
            Median(beta, beta.Beats.Select(beat => (beat.TimeS, beat.Accepted ? beat.Beta / resting : double.NaN, beat.Reason))),
            Median(transit, transit.Beats.Select(beat => (beat.TimeS, beat.Sites[0].PatMs, beat.Sites[0].Reason))),
            Median(transit, transit.Beats.Select(beat => (beat.TimeS, beat.Sites[0].PttMs, beat.Sites[0].Reason))),
            Median(amplitudes, amplitudes.Pulses.Select(pulse => (pulse.OnsetS, pulse.Accepted ? pulse.Ac : double.NaN, pulse.Reason))),
        ];
    }

    // No public record has an SCG beside a PPG. So one real SCG beat is laid after each R peak, its tallest wave 80 ms later.
    private static Recording WithScg(string name)
    {
        Recording recording = RecordingFile.Load(Require.SharedData($"icu/{name}.hea"));
        Signal ecg = recording["II"];
        Signal real = RecordingFile.Load(Require.SharedData("scg/b009m.mat"), new LoadOptions { RateHz = 5000 }).Signals[0].BandPass(4, 60);
        double openingS = real.TimeAt(Enumerable.Range(5000, real.Length - 10_000).MaxBy(i => real[i]));
        var scg = new double[ecg.Length];
        foreach (Beat beat in RPeaks.Find(ecg).Beats)
        {
            for (int i = ecg.FirstIndexFrom(beat.TimeS - 0.05); i < ecg.FirstIndexFrom(beat.TimeS + 0.45); i++)
                scg[i] = real[(int)real.IndexAt(openingS + ecg.TimeAt(i) - beat.TimeS - 0.08)];
        }

        return new Recording(ecg, recording["ABP"], recording["PLETH"], new Signal(scg, ecg.RateHz, "SCG"));
    }

    private sealed record Measured(double Value, string Said);

    private sealed record Disturbance(string Name, string[] Faults, string[] Rejected = null, string[] Stated = null, string Words = null);
}
