using VascNotebooks.Elastance;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;
using VascNotebooks.Simulation;
using VascNotebooks.Studies;
using static VascNotebooks.Tests.Statistics.ReferenceData;

namespace VascNotebooks.Tests.Elastance;

public class ElastanceInputTests
{
    private static readonly Recording Plain = new PlainSweep().Record();
    private static readonly Recording OneStep = new PlainSweep { FrequenciesHz = [40], StepS = 8 }.Record();

    [Theory]
    [InlineData("force", "", "has no unit")]
    [InlineData("force", "V", "'V'")]
    [InlineData("force", "mm", "'mm'")]
    [InlineData("force", "0 gf/V", "'0 gf/V'")]
    [InlineData("displacement", "ms", "'ms'")]
    [InlineData("displacement", "2,5 mm/V", "'2,5 mm/V'")]
    public void An_unknown_unit_is_asked_for(string channel, string unit, string quoted)
    {
        Recording recording = OneStep.With(channel, signal => signal.Rename(channel, unit));
        Assert.Contains(quoted, Refusal(recording));
        Assert.Contains($"--{channel}-unit", Refusal(recording));
        Assert.True(WallElastance.Estimate(recording, new ElastanceOptions { ForceUnit = "gf", DisplacementUnit = "mm" }).BeatsUsed > 5);
    }

    [Fact]
    public void A_unit_may_end_the_channels_name()
    {
        Recording Named(string force, string displacement) =>
            new(OneStep["force"].Rename(force, ""), OneStep["displacement"].Rename(displacement, ""), OneStep["ecg"]);
        Close(WallElastance.Estimate(OneStep).MaxElastanceDynCm, WallElastance.Estimate(Named("force_gf", "disp mm")).MaxElastanceDynCm);
        Assert.Contains("has no unit", Refusal(Named("force_gf", "displacement_in")));
    }

    [Fact]
    public void Without_vibration_there_is_a_message()
    {
        var random = new SeededRandom(1);
        double walk = 0;
        Func<double, double>[] idle =
        [
            _ => 0, _ => double.NaN, _ => random.Normal(0, 0.1), _ => walk += random.Normal(0, 0.01), t => 0.1 * Math.Sin(7 * t),
            t => 0.15 * Math.Sin(Math.Tau * (40 + 2.5 * t) * t),
        ];
        Recording still = OneStep.With("displacement", signal => signal.Map(_ => 0));
        Assert.All(idle, motion => Assert.Contains("No vibration", Refusal(still.Adding("displacement", motion))));
        Assert.Contains("No vibration", Refusal(OneStep.Slice(0, 0.3)));
        Assert.Contains("No vibration", Refusal(OneStep.Slice(50, 60)));
    }

    [Fact]
    public void A_force_that_does_not_follow_the_drive_is_refused()
    {
        var random = new SeededRandom(1);
        Func<double, double>[] dead = [_ => 50.1, _ => double.NaN, _ => random.Normal(50, 1)];
        Assert.All(dead, sensor => Assert.Contains("does not vibrate", Refusal(OneStep.With("force", force => force.Map(sensor)))));
    }

    [Fact]
    public void Wrong_usage_names_the_remedy()
    {
        Assert.Contains("only 40 Hz", Refusal(OneStep, new ElastanceOptions { Method = ElastanceMethod.Multiple }));
        Assert.Contains("40.2, 55.1, 69.7, 85 Hz", Refusal(Plain, new ElastanceOptions { FrequencyHz = 60 }));
        Assert.Contains("lock-in only", Refusal(Plain, new ElastanceOptions { Method = ElastanceMethod.Single, MassG = 1 }));
        Assert.Contains("both force and displacement", Refusal(Plain, new ElastanceOptions { Displacement = "force" }));
        Assert.Contains("force, ecg", Refusal(Plain.Without("displacement")));
        Assert.Contains("Hz or more", Refusal(new PlainSweep { RateHz = 200 }.Record()));
        Assert.Throws<InputException>(() => WallElastance.Estimate([]));
        Assert.Throws<InputException>(() => ProbeSimulator.Simulate(new() { StepS = 1e9 }));
    }

    [Fact]
    public void One_frequency_gives_viscosity_but_no_mass()
    {
        ElastanceCurve curve = WallElastance.Estimate(OneStep);
        Assert.Equal(double.NaN, curve.MassG);
        Close(PlainSweep.Viscosity, curve.ViscosityDynSCm, 0.01);
        Close(PlainSweep.Peak - 0.9 * Math.Pow(Math.Tau * 40, 2), curve.MaxElastanceDynCm, 0.01);
        Assert.Contains("cannot give the mass", Assert.Single(curve.Warnings));
    }

    [Theory]
    [InlineData(ElastanceMethod.LockIn)]
    [InlineData(ElastanceMethod.Single)]
    [InlineData(ElastanceMethod.Multiple)]
    public void Without_heartbeats_there_is_a_reason_and_no_number(ElastanceMethod method)
    {
        var lifeless = new ProbeSimulationOptions { PulseGf = 0, DiastolicShare = 1, FrequenciesHz = [40, 80] };
        ElastanceCurve curve =
            WallElastance.Estimate(ProbeSimulator.Simulate(lifeless).Recording.Without("ECG"), new() { Method = method });
        Assert.Equal(double.NaN, curve.MaxElastanceDynCm);
        Assert.StartsWith("There is no", curve.Warnings[0]);
        Assert.Contains("\"max_elastance_dyn_cm\": null", curve.Summarize().ToJson());
    }

    [Fact]
    public void A_dead_ECG_gives_way_to_the_pulse()
    {
        ElastanceCurve curve = WallElastance.Estimate(Plain.With("ecg", ecg => ecg.Map(_ => 0)));
        Assert.Equal(CycleSource.PulseFoot, curve.CycleSource);
        Assert.Contains("too few R peaks", curve.Warnings[0]);
    }

    [Fact]
    public void A_clipped_force_gives_no_flattened_peak()
    {
        ElastanceCurve curve = WallElastance.Estimate(OneStep.With("force", force => force.Map(gf => Math.Min(gf, 129))));
        Assert.Equal(double.NaN, curve.MaxElastanceDynCm);
        Assert.Contains("clipped", string.Concat(curve.Warnings));
    }

    [Fact]
    public void Doubtful_values_are_pointed_out()
    {
        Assert.Contains("Check the units", Warnings(Plain.With("force", force => force.Rename("force", "N"))));
        Assert.Contains("--displacement-unit", Warnings(Plain.With("displacement", x => x.Rename("displacement", "m"))));
        Assert.Contains("mass is negative", Warnings(new PlainSweep { MassG = -0.5 }.Record()));
        Assert.Contains("too slow", Warnings(new PlainSweep { FrequenciesHz = [22, 60] }.Record()));
        Signal stranger =
            CardiovascularSimulator.Simulate(new() { DurationS = 20, HeartRateBpm = 85 }).Recording["ECG"];
        Assert.Contains("flattened", Warnings(Plain.With("ecg", _ => stranger)));
        double[] frequenciesHz = [40, 50, 60, 70, 80];
        Recording[] oneOff =
            [.. frequenciesHz.Select(hz => new PlainSweep { FrequenciesHz = [hz], MassG = hz == 60 ? 1.5 : 0.9 }.Record())];
        Assert.Contains("at 60 Hz is more than", Warnings(oneOff));
    }

    [Fact]
    public void A_study_has_a_row_per_subject_and_label_and_survives_a_bad_sweep()
    {
        var files = new Dictionary<string, Recording> { ["whole"] = Plain, ["one"] = OneStep, ["bad"] = Plain.Without("force") };
        StudySpan Span(string subject, string file, double startS, double endS) => new(subject, file, "room", "rest", startS, endS);
        StudySpan[] spans = [Span("a", "whole", 0, 8), Span("a", "whole", 8, 20), Span("b", "one", 0, 9), Span("c", "bad", 0, 9)];
        var study = new Study("lab", spans, file => files[file]);
        var sweeps = WallElastance.EstimateStudy(study).Sweeps;
        Assert.Equal(["a", "b", "c"], sweeps.Select(row => row.Subject));
        Close(PlainSweep.Peak, sweeps[0].MultipleDynCm, 0.02);
        Assert.Equal((null, "one frequency"), (sweeps[0].Reason, sweeps[1].Reason));
        Assert.Contains("--force", sweeps[2].Reason);
        Assert.Throws<InputException>(() => WallElastance.EstimateStudy(study.Where(span => span.Subject == "c")));
    }

    private static string Warnings(params Recording[] recordings) => string.Concat(WallElastance.Estimate(recordings).Warnings);

    private static string Refusal(Recording recording, ElastanceOptions options = null) =>
        Assert.Throws<InputException>(() => WallElastance.Estimate(recording, options)).Message;
}
