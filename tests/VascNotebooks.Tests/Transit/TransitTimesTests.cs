using VascNotebooks.Beats;
using VascNotebooks.Formats;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;
using VascNotebooks.Simulation;
using VascNotebooks.Transit;

namespace VascNotebooks.Tests.Transit;

public class TransitTimesTests
{
    private static readonly TransitSimulation Truth = TransitSimulator.Simulate();
    private static readonly TransitSeries Clean = TransitTimes.Measure(Truth.Recording);
    private static readonly TransitSimulationOptions OneSite = new() { Sites = [new("finger", 141, 92)] };

    private static Recording Recording => Truth.Recording;

    [Fact]
    public void A_clean_recording_has_no_warnings_and_consistent_columns()
    {
        TransitSeries series = TransitTimes.Measure(Recording, new TransitOptions().WithDistance("FINGER", 90));
        TransitBeat beat = series.Beats[10];
        Assert.Empty(series.Warnings);
        Assert.True(series.IsSimulated);
        Assert.Equal(60 / (beat.TimeS - series.Beats[9].TimeS), beat.HrBpm, 1e-9);
        Assert.Equal(beat.Sites[2].PatMs - beat.IvctMs, beat.Sites[2].PttMs, 1e-9);
        Assert.Equal(0.9 / (beat.Sites[2].PttMs / 1000), series.Values("pwv_finger_m_s")[10], 1e-9);
        Assert.All(series.Values("pwv_ear_m_s"), value => Assert.True(double.IsNaN(value)));
        Assert.InRange(beat.AoConfidence, 0.8, 1);
    }

    [Fact]
    public void A_lasting_hop_to_another_scg_wave_gets_a_warning()
    {
        Signal scg = Recording["SCG"];
        int late = (int)(0.02 * scg.RateHz);
        TransitSeries series = TransitTimes.Measure(
            Recording.Edit("SCG", (time, value) => time < 30 ? value : scg[(int)Math.Round(time * scg.RateHz) - late]));
        Assert.Matches(@"IVCT steps by \+(1[6-9]|2[0-4]) ms at 3[0-2]\.\d s\. ", Assert.Single(series.Warnings));
    }

    [Fact]
    public void A_step_of_ivct_that_the_pulse_follows_is_no_hop()
    {
        IEnumerable<TransitBeat> stepped = Clean.Beats.Select(beat => beat.TimeS < 30 ? beat : beat with
        {
            IvctMs = beat.IvctMs + 20,
            Sites = [.. beat.Sites.Select(site => site with { PatMs = site.PatMs + 20 })],
        });
        Assert.Empty(VascNotebooks.Transit.Timing.Hops.In(stepped));
    }

    [Fact]
    public void Coverage_counts_the_beats_that_have_every_time()
    {
        Assert.InRange(Clean.Coverage, 0.95, 1);
        Assert.InRange(TransitTimes.Measure(Recording.Edit("ear", (time, value) => time < 30 ? value : double.NaN)).Coverage, 0.45, 0.52);
    }

    [Fact]
    public void Without_an_scg_there_is_pat_and_no_ptt()
    {
        TransitSeries series = TransitTimes.Measure(Recording.Without("SCG", "ABP"));
        Assert.Equal<double>(Clean.Values("pat_ear_ms"), series.Values("pat_ear_ms"));
        Assert.Empty(Finite.Values(series.Values("ptt_ear_ms").Concat(series.Values("ivct_ms")).Concat(series.Values("sbp_mmhg"))));
        Assert.Contains("PTT, PWV and IVCT are unavailable", Assert.Single(series.Warnings));
        Assert.DoesNotContain("PTT", series.Methods());
    }

    [Theory]
    [InlineData("missing", 20, 40)]
    [InlineData("flat", 20, 40)]
    [InlineData("noise", 20, 40)]
    [InlineData("missing", 0, 60)]
    [InlineData("flat", 0, 60)]
    [InlineData("noise", 0, 60)]
    [InlineData("drift", 0, 60)]
    public void A_site_that_drops_out_blanks_only_its_own_columns(string how, double fromS, double toS)
    {
        var random = new SeededRandom(3);
        TransitSeries series = TransitTimes.Measure(Recording.Edit("ear", (time, value) => time < fromS || time >= toS ? value : how switch
        {
            "missing" => double.NaN,
            "flat" => 0,
            "drift" => 70 + 5 * Math.Sin(time / 2),
            _ => random.Normal(0, 0.2),
        }));
        foreach (string other in new[] { "hr_bpm", "ivct_ms", "sbp_mmhg", "pat_forehead_ms", "ptt_finger_ms" })
            Assert.Equal<double>(Clean.Values(other), series.Values(other));
        foreach ((TransitBeat beat, TransitBeat clean) in series.Beats.Zip(Clean.Beats))
        {
            if (beat.TimeS > fromS && beat.TimeS < toS - 0.3)
                Assert.True(double.IsNaN(beat.Sites[0].PatMs) && beat.Reason.Contains("ear: ", StringComparison.Ordinal));
            else if ((beat.TimeS < fromS - 2 || beat.TimeS > toS + 2) && clean.Sites[0].Reason is null)
                Assert.Equal(clean.Sites[0].PatMs, beat.Sites[0].PatMs, 1.0);
        }

        Assert.Contains(series.Warnings, warning => warning.Contains("'ear'", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(0, 60, 0.03)]
    [InlineData(0, 60, 0)]
    [InlineData(15, 45, 0.03)]
    [InlineData(15, 45, 0.5)]
    public void An_scg_of_noise_gives_no_aortic_opening(double fromS, double toS, double noise)
    {
        var random = new SeededRandom(4);
        TransitSeries series = TransitTimes.Measure(
            Recording.Edit("SCG", (time, value) => time >= fromS && time < toS ? random.Normal(0, 10 * noise) : value));
        Assert.DoesNotContain(series.Beats, beat => beat.TimeS > fromS + 3 && beat.TimeS < toS - 3 && !double.IsNaN(beat.IvctMs));
        Assert.InRange(series.AoCoverage, 0.8 * (1 - (toS - fromS) / 60), 1);
        Assert.Equal<double>(Clean.Values("pat_ear_ms"), series.Values("pat_ear_ms"));
        Assert.NotEmpty(series.Warnings);
    }

    [Theory]
    [InlineData(70, 0.7)]
    [InlineData(70, 1.5)]
    [InlineData(150, 0.25)]
    [InlineData(150, 1)]
    public void A_pulse_pairs_with_its_own_beat_when_it_arrives_after_the_next(double bpm, double delayS)
    {
        TransitSimulation truth = TransitSimulator.Simulate(OneSite with { DurationS = 90, HeartRateBpm = bpm, PpgDelayS = delayS });
        TransitSeries series = TransitTimes.Measure(truth.Recording);
        TimingErrors.Of(truth, series, 1000 * delayS).MeetTheTargets();
        Assert.False(series.Sites[0].IsPairingAmbiguous);
    }

    [Fact]
    public void A_fixed_rhythm_is_ambiguous_until_the_longest_arrival_rules_out_the_rival()
    {
        Recording paced = TransitSimulator.Simulate(OneSite with { HeartRateVariability = 0 }).Recording.Without("ABP");
        TransitSeries series = TransitTimes.Measure(paced);
        Assert.True(series.Sites[0].IsPairingAmbiguous);
        Assert.Contains("ambiguous", Assert.Single(series.Warnings));
        Assert.Equal(Clean.Sites[2].MedianPatMs, series.Sites[0].MedianPatMs, 5.0);
        Assert.Empty(TransitTimes.Measure(paced, new TransitOptions { MaximumArrivalS = 0.6 }).Warnings);
    }

    [Fact]
    public void Another_hearts_pulses_are_not_paired()
    {
        Signal stranger = TransitSimulator.Simulate(OneSite with { Seed = 9, HeartRateBpm = 81 }).Recording["finger"];
        TransitSeries series = TransitTimes.Measure(new Recording(Recording["ECG"], stranger));
        Assert.Equal(0, series.Sites[0].Coverage);
        Assert.Contains(series.Warnings, warning => warning.Contains("no steady delay", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("SCG")]
    [InlineData("finger")]
    [InlineData("ECG")]
    public void Sign_gain_and_offset_do_not_move_any_time(string channel)
    {
        var random = new SeededRandom(channel[0]);
        foreach (int sign in new[] { -1, 1, -1 })
        {
            double gain = sign * Math.Pow(10, random.Uniform(-4, 4)), offset = random.Uniform(-100, 100);
            TransitSeries series = TransitTimes.Measure(Recording.Edit(channel, (_, value) => gain * (value + offset)));
            Assert.Equal(Clean.Values("ptt_finger_ms"), series.Values("ptt_finger_ms"), (a, b) => a.Equals(b) || Math.Abs(a - b) < 0.01);
        }
    }

    [Fact]
    public void A_monitors_numbers_that_are_named_like_waves_stop_nothing_unless_they_are_asked_for()
    {
        Signal Numbers(string name) => new(Enumerable.Repeat(70.0, 60), 1, name);
        var recording = new Recording(Recording["ECG"], Recording["ear"], Numbers("Pulse"), Numbers("BP"));
        TransitSeries series = TransitTimes.Measure(recording);
        Assert.Equal([Clean.Sites[0].Coverage, 0], series.Sites.Select(site => site.Coverage));
        Assert.Throws<InputException>(() => TransitTimes.Measure(recording, new TransitOptions { Ppgs = ["Pulse"] }));
    }

    [Fact]
    public void A_downward_qrs_is_reported_because_it_may_be_an_s_wave() =>
        Assert.Contains("--ecg-polarity", Assert.Single(TransitTimes.Measure(Recording.Edit("ECG", (_, value) => -value)).Warnings));

    [Fact]
    public void An_scg_whose_sign_its_shape_cannot_tell_is_reported_and_can_be_set()
    {
        TransitSimulation truth = TransitSimulator.Simulate(OneSite with { ScgShape = 4, InvertScg = true });
        Assert.Contains("--scg-polarity", Assert.Single(TransitTimes.Measure(truth.Recording).Warnings));
        Assert.InRange(TimingErrors.Of(truth, new TransitOptions { ScgPolarity = Polarity.Inverted }).IvctRms, 0, 1);
        Assert.InRange(TimingErrors.Of(truth, new TransitOptions { PinnedAoMs = 78 }).IvctRms, 0, 1);
    }

    [Fact]
    public void A_pin_takes_the_nearest_wave_in_every_beat()
    {
        TransitSeries pinned = TransitTimes.Measure(Recording, new TransitOptions { PinnedAoMs = Clean.Ensemble.AoMs - 33 });
        double[] apartMs = Finite.Values(Clean.Values("ivct_ms").Zip(pinned.Values("ivct_ms"), (opening, closure) => opening - closure));
        Assert.InRange(apartMs.Length, Clean.Beats.Length - 3, int.MaxValue);
        Assert.All(apartMs, value => Assert.InRange(value, 35, 42));
        Assert.Contains("pinned", pinned.Methods());
    }

    [Theory]
    [InlineData(10)]
    [InlineData(2)]
    [InlineData(0.3)]
    public void A_short_window_gives_what_it_can(double durationS)
    {
        TransitSeries series = TransitTimes.Measure(Recording.Slice(20, 20 + durationS));
        Assert.Equal(durationS >= 10 ? Clean.Sites[2].MedianPatMs : double.NaN, series.Sites[2].MedianPatMs, 4.0);
        Assert.Equal(series.Beats.Length, series.ToTable().RowCount);
    }

    [Theory]
    [InlineData("kPa", 1 / 7.500617, true)]
    [InlineData("V", 1, false)]
    [InlineData("", 0.01, false)]
    public void Pressure_is_converted_or_left_blank(string unit, double gain, bool usable)
    {
        Signal pressure = Recording["ABP"].Map(value => gain * value, unit);
        TransitSeries series = TransitTimes.Measure(new Recording(Recording["ECG"], Recording["SCG"], Recording["ear"], pressure));
        Assert.Equal(usable ? Clean.Beats[5].SbpMmHg : double.NaN, series.Beats[5].SbpMmHg, 1e-6);
        Assert.Equal(usable, series.Warnings.Count == 0);
    }

    [Fact]
    public void Wrong_usage_names_the_remedy()
    {
        string Refusal(Recording recording, Func<TransitOptions, TransitOptions> set) =>
            Assert.Throws<InputException>(() => TransitTimes.Measure(recording, set(new TransitOptions()))).Message;
        Assert.Contains("--ppg", Refusal(new Recording(Recording["ECG"]), options => options));
        Assert.Contains("no channel 'toe'", Refusal(Recording, options => options.WithDistance("toe", 120)));
        Assert.Contains("0.92", Refusal(Recording, options => options.WithDistance("finger", 0.92)));
        Assert.Contains("--ppg ear", Refusal(Recording, options => options.WithDistance("ear", 30) with { Ppgs = ["finger"] }));
        Assert.Contains("--ao", Refusal(Recording, options => options with { PinnedAoMs = 210 }));
        Assert.Contains("80 Hz", Refusal(new Recording(Recording["ECG"], Recording["SCG"].Resample(50)), options => options));
    }

    [Fact]
    public void A_monitors_delay_of_more_than_a_beat_is_found_in_a_real_record()
    {
        TransitSeries series = TransitTimes.Measure(RecordingFile.Load(Require.SharedData("icu/b516s.hea")));
        TransitSite site = Assert.Single(series.Sites);
        Assert.False(site.IsPairingAmbiguous);
        Assert.InRange(site.Coverage, 0.95, 1);
        Assert.InRange(site.MedianPatMs, 1000, 1200);
        Assert.InRange(Poincare.Of(series.Values("pat_PLETH_ms")).Sd1, 0, 7);
        Assert.Contains(series.Warnings, warning => warning.Contains("no artery explains", StringComparison.Ordinal));
    }

    [Fact]
    public void Real_seismocardiograms_keep_one_wave_from_beat_to_beat()
    {
        // These records have no ECG. Their tallest wave is aortic opening by its shape, so an R peak is put 80 ms before each.
        foreach (string name in new[] { "b009m", "b010m", "b012m", "b013m" })
        {
            Signal scg = RecordingFile.Load(Require.SharedData($"scg/{name}.mat"), new LoadOptions { RateHz = 5000 })
                .Signals[0].Resample(200);
            Signal band = scg.BandPass(4, 60);
            double least = 0.6 * band.Samples.Max();
            double[] rTimesS = [.. Enumerable.Range(60, band.Length - 140)
                .Where(i => band[i] > least && band[i] == band.Samples[Math.Max(0, i - 100)..Math.Min(band.Length, i + 100)].Max())
                .Select(i => band.TimeAt(i) - 0.08)];
            var opening = new VascNotebooks.Transit.Timing.AorticOpening(scg, rTimesS, new TransitOptions(), null, []);
            double[] found = Finite.Values(opening.DelaysMs.Select(delay => delay.Value));
            Assert.InRange(found.Length, Math.Max(6, rTimesS.Length - 1), int.MaxValue);
            Assert.All(found, delayMs => Assert.InRange(delayMs, 75, 85));
        }
    }
}
