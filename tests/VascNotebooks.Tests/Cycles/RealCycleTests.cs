using System.Runtime.InteropServices;
using VascNotebooks.Beats;
using VascNotebooks.Cycles;
using VascNotebooks.Cycles.Timing;
using VascNotebooks.Formats;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;
using VascNotebooks.Stiffness;
using VascNotebooks.Tables;
using VascNotebooks.Tests.Beats;
using VascNotebooks.Transit;

namespace VascNotebooks.Tests.Cycles;

/// <summary>Public recordings, as they are and disturbed in a known way. The output has the figures that docs/cycles.md quotes.</summary>
public class RealCycleTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("Subject_1.mat", 0), InlineData("Subject_5.mat", 0), InlineData("Subject_8.mat", 0), InlineData("with-strain.csv", 4)]
    public void Finger_pressure_is_followed_through_a_Valsalva_strain(string file, int pauses)
    {
        Recording recording = RecordingFile.Load(Require.SharedData($"valsalva/{file}"));
        CycleSeries cycles = CardiacCycles.Find(recording);
        foreach (var (name, pulses) in new[] { ("with the ECG", cycles.PulsesOf(cycles.Pressure.Name)),
            ("alone", Pulses.Find(recording.Channel(ChannelKind.Abp))) })
        {
            UnusableSpan[] paused = [.. pulses.UnusableSpans.Where(span => span.Reason == "cuff calibration")];
            double delayS = cycles.Pressure.DelayS;
            double[] feet = pulses.AcceptedTimes(), beats = Array.FindAll(
                cycles.Heartbeats.Times(), timeS => !paused.Any(span => timeS + delayS > span.StartS && timeS + delayS < span.EndS));
            double f1 = 200.0 * Lab.Matches(beats, feet, delayS) / (beats.Length + feet.Length);
            output.WriteLine(Invariant($"{file}, {name}: F1 {f1:0.0} %"));
            Assert.InRange(f1, 96, 100);
            Assert.Equal(pauses, paused.Length);
            Assert.All(paused, span => Assert.InRange(span.EndS - span.StartS, 1, 2.3));
        }
    }

    [Theory]
    [InlineData("spikes=5,size=10,width=4"), InlineData("spikes=4.7,size=10,width=1"), InlineData("spikes=3.1,size=-5,width=3")]
    [InlineData("spikes=4.7,size=1,width=4")]
    [InlineData("hum=5,size=1,from=30.3,to=54.3"), InlineData("hum=5,size=10,from=30.3,to=54.3")]
    [InlineData("hum=125,size=10,from=30.3,to=54.3"), InlineData("hum=250,size=10,from=30.3,to=54.3")]
    public void A_stimulator_does_not_become_the_heartbeat(string fault)
    {
        int found = 0, isTrue = 0, wanted = 0, kept = 0;
        foreach ((int k, string path) in Directory.GetFiles(Require.SharedData("mitdb"), "*.hea").Order(StringComparer.Ordinal).Index())
        {
            Recording recording = RecordingFile.Load(path, new LoadOptions { FromS = 0, ToS = 80 });
            var ecg = new Recording(recording.Signals[0].Rename("ECG").Resample(k % 3 == 0 ? 1000 : 360));
            double[] Scored(IEnumerable<double> timesS) => [.. timesS.Where(timeS => timeS is > 28 and < 57)];
            double[] labels = RealBeatTests.LabelledBeats(recording), beats = RPeaks.Find(ecg.Through(fault)["ECG"]).AcceptedTimes();
            if (RealBeatTests.HasFlutter(recording))
                continue;
            (found, isTrue) = (found + Scored(beats).Length, isTrue + Lab.Matches(labels, Scored(beats)));
            (wanted, kept) = (wanted + Scored(labels).Length, kept + Lab.Matches(Scored(labels), beats));
        }

        output.WriteLine(
            Invariant($"{fault}: {100.0 * isTrue / found:0.0} % of accepted beats are true, {100.0 * kept / wanted:0.0} % are kept"));
        Assert.InRange((double)isTrue / found, 0.99, 1);
        Assert.InRange((double)kept / wanted, 0.9, 1);
    }

    [Theory]
    [InlineData("ABP"), InlineData("PLETH")]
    public void A_sensors_high_pass_hardly_moves_the_foot(string channel)
    {
        double[] movesMs = [.. Lab.Icu.Select(record =>
        {
            var recording = new Recording(record["II"], record[channel].Rename("PPG", "")).Slice(0, 120);
            double[] Feet(Recording own) => [.. CardiacCycles.Find(own).Cycles.Select(cycle => cycle.TimeS + cycle.Ppgs[0].ArrivalMs / 1000)
                .Where(double.IsFinite)];
            return 1000 * Math.Abs(Finite.Median(RealBeatTests.Errors(Feet(recording), Feet(recording.Through("high-pass=0.5")), 0)));
        })];
        output.WriteLine(Invariant($"{channel}: median {Finite.Median(movesMs):0.0} ms, worst {movesMs.Max():0.0} ms"));
        Assert.All(movesMs, moveMs => Assert.InRange(moveMs, 0, 10));
    }

    // Within two minutes of this record, four parts of six have a like slope by chance, while the whole is level.
    [Fact]
    public void Noisy_parts_that_agree_are_no_drift() => Assert.DoesNotContain(
        CardiacCycles.Find(Lab.Icu.Single(record => record.Name == "v325l").Slice(0, 120)).Warnings, warning => warning.Contains("drift"));

    // One person's average pressure beat is the answer to each heartbeat, so at a faster rate each pulse rides on the last one's tail.
    [Fact]
    public void A_faster_heart_hardly_moves_the_foot_of_a_real_wave()
    {
        double[] movesMs = [.. new[] { "b515l", "v246s", "v325l", "v831l", "v833l" }.Select(name =>
        {
            PulseSeries pulses = Pulses.Find(Lab.Icu.Single(record => record.Name == name)["ABP"].Slice(0, 100));
            double lengthS = Finite.Median(pulses.Marks.Select(mark => mark.IntervalS)) - 0.05;
            double[] mean = [.. Enumerable.Range(0, (int)(250 * lengthS)).Select(i => pulses.AcceptedTimes()[2..^2]
                .Average(footS => Resampling.Interpolate(pulses.Signal.Span, pulses.Signal.IndexAt(footS - 0.08) + i)))];
            double Beat(double t)
            {
                double rest = mean[0] * Math.Exp(-t / 1.2), tail = mean[^1] - mean[0] * Math.Exp(-(mean.Length - 1) / 300.0);
                return t < 0 ? 0 : t * 250 < mean.Length - 1 ? Resampling.Interpolate(mean, t * 250) - rest
                    : tail * Math.Exp(-(t - (mean.Length - 1) / 250.0) / 0.4);
            }

            double Pat(double bpm)
            {
                double[] timesS = Lab.Rhythm(_ => bpm, 30);
                Signal ecg = Wave.Ecg.Make(timesS, 30).Rename("ECG");
                var wave = new Signal(ecg.Samples.Select((_, i) =>
                    timesS.Where(r => ecg.TimeAt(i) - r is > 0 and < 4).Sum(r => Beat(ecg.TimeAt(i) - r - 0.1))), 250, "PPG");
                return TransitTimes.Measure(new Recording(ecg, wave).Through("high-pass=0.5")).Sites[0].MedianPatMs;
            }

            return Math.Abs(Pat(120) - Pat(60));
        })];
        output.WriteLine(Invariant($"From 60 to 120 bpm: worst {movesMs.Max():0.0} ms"));
        Assert.All(movesMs, moveMs => Assert.InRange(moveMs, 0, 4));
    }

    [Fact]
    public void A_drift_of_200_ppm_leaves_betas_trend()
    {
        static double Trend(BetaSeries beta) =>
            Finite.Median(beta.Accepted.Where(beat => beat.TimeS is > 240 and < 300).Select(beat => beat.Beta))
            / Finite.Median(beta.Accepted.Where(beat => beat.TimeS < 60).Select(beat => beat.Beta));
        BetaSeries[] clean = Array.ConvertAll(Lab.Icu, record => Beta.Estimate(record));
        Assert.All(clean, beta => Assert.All(beta.Cycles.PulseChannels, channel => Assert.Equal(0, channel.DriftRate)));
        foreach (var (fault, removes) in new[] { ("drift=200", true), ("drift=200,channel=PLETH", true), ("drift=200", false) })
        {
            BetaSeries[] drifting = Array.ConvertAll(Lab.Icu, record =>
                Beta.Estimate(record.Through(fault), new BetaOptions { RemoveDrift = removes }));
            double[] changes = [.. drifting.Zip(clean, (after, before) => 100 * Math.Abs(Trend(after) / Trend(before) - 1))];
            output.WriteLine(Invariant($"{fault}, removed {removes}: median {Finite.Median(changes):0.0} %, ") +
                Invariant($"90th percentile {Finite.Quantile(changes, 0.9):0} %, ") +
                $"found in {drifting.Count(beta => beta.Cycles.PulseChannels.Any(channel => channel.DriftRate != 0))}");
            Assert.Equal(removes, Finite.Median(changes) <= 3);
        }
    }

    // One device recorded each of these blocks, at rest and under cold, arithmetic, exercise and slow breathing.
    [Fact]
    public void Real_responses_are_seldom_taken_for_a_drift()
    {
        Table beats = TableFile.Load(Require.SharedData("multisite-beats/beats.csv"));
        var verdicts = new List<bool>();
        foreach (var block in Enumerable.Range(0, beats.RowCount).GroupBy(row => (beats["subject"][row], beats["block"][row])))
        {
            double[] Column(string name) => [.. block.Select(row => beats[name][row] as double? ?? double.NaN)];
            double[] timesS = Column("time_s"),
                intervalsS = [double.NaN, .. timesS.Zip(timesS.Skip(1), (earlier, later) => later - earlier)];
            Body body = Body.Of(timesS, intervalsS, Column("sbp_mmhg"));
            verdicts.AddRange(new[] { "ear", "finger", "toe" }
                .Select(site => Drift.Of(Course.Of(timesS, [.. Column($"pat_{site}_ms").Select(ms => ms / 1000)]), body))
                .Where(drift => drift.ScatterS > 0).Select(drift => drift.IsClock));
        }

        output.WriteLine($"{verdicts.Count(isClock => isClock)} of {verdicts.Count} series were taken for a drift");
        Assert.InRange(verdicts.Count, 300, int.MaxValue);
        Assert.InRange(verdicts.Count(isClock => isClock), 0, verdicts.Count / 100);
    }

    [Fact]
    public void Devices_started_apart_are_aligned_by_rhythm_or_refused()
    {
        const double OffsetS = 41.7;
        double? Offset(Signal first, Signal second)
        {
            try
            {
                return RhythmAlignment.Align(new Recording(first), new Recording(second.Slice(OffsetS, 400).Shift(-OffsetS))).OffsetS;
            }
            catch (InputException error) when (error.Message.Contains("no single offset"))
            {
                return null;
            }
        }

        double[] found = [.. Lab.Icu.Select(record => Offset(record["II"], record["ABP"])).OfType<double>()];
        output.WriteLine(Invariant($"{found.Length} of 28 aligned, worst {found.Max(offsetS => Math.Abs(offsetS - OffsetS)):0.00} s"));
        Assert.InRange(found.Length, 18, 28);
        Assert.All(found, offsetS => Assert.Equal(OffsetS, offsetS, 0.1));
        Assert.All(Lab.Icu, (record, i) => Assert.Null(Offset(record["II"], Lab.Icu[(i + 5) % 28]["ABP"])));
    }

    [Theory]
    [InlineData("v648s"), InlineData("a810s"), InlineData("b516s")]
    public void A_clean_record_needs_no_repair_and_warns_only_of_its_monitors_delay(string name)
    {
        Recording recording = Lab.Icu.Single(record => record.Name == name);
        BetaSeries beta = Beta.Estimate(recording);
        Assert.All(beta.Cycles.Trains, train => Assert.Empty(train.Findings.Screened.Methods()));
        Assert.All(beta.Warnings, warning => Assert.Contains("monitor's processing", warning));
        Assert.All(beta.Cycles.Warnings, warning => Assert.Contains("no artery explains", warning));
    }

    [Fact]
    public void An_AC_coupled_sensor_arrives_with_its_upstroke()
    {
        // A NumPy file of version 1: the header's length, the header, and rows of two doubles.
        byte[] file = File.ReadAllBytes(Require.SharedData("hobby-ppg/ecg-ppg.npy"));
        double[] values = MemoryMarshal.Cast<byte, double>(file.AsSpan(10 + BitConverter.ToUInt16(file, 8))).ToArray();
        Signal Column(int column, string name) => new(values.Where((_, i) => i % 2 == column), 1000, name);
        TransitSite site = TransitTimes.Measure(new Recording(Column(0, "ECG"), Column(1, "PPG"))).Sites[0];
        Assert.False(site.IsInverted);
        Assert.Equal(225, site.MedianPatMs, 10.0);
    }

    [Theory]
    [InlineData("pulse-sensor-100hz.csv", 100.0, 0, 30, 59), InlineData("pulse-sensor-stamped.csv", null, 340, 385, 98)]
    [InlineData("pulse-sensor-stamped.csv", null, 0, 700, 97)]
    public void Pulses_with_an_undershoot_are_upright_and_counted_once(string file, double? rateHz, double fromS, double toS, double bpm)
    {
        Signal ppg = RecordingFile.Load(Require.SharedData($"hobby-ppg/{file}"), new LoadOptions { RateHz = rateHz }).Signals[0];
        PulseSeries pulses = Pulses.Find(ppg.Slice(fromS, toS));
        Assert.False(pulses.IsInverted);
        Assert.True(Pulses.Find(pulses.Signal.Map(value => -value)).IsInverted);
        Assert.Equal(bpm, pulses.MeanRateBpm, 2.0);

        // The long recording does reach its converter's limit in the first minutes.
        Assert.All(pulses.Warnings, warning => Assert.Contains("(clipped)", warning));
    }
}
