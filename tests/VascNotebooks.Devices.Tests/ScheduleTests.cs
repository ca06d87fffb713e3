using VascNotebooks.Formats;
using VascNotebooks.Stiffness;

namespace VascNotebooks.Devices.Tests;

public sealed class ScheduleTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Matsubaras_protocol_goes_straight_into_the_pain_analysis()
    {
        var take = Recorder.Record(
            Demo.Options(folder, null) with { Schedule = Schedule.Parse("matsubara"), Subject = "007", RateHz = 125 });

        var study = take.LoadStudy();
        Assert.True(study.IsSimulated);
        Assert.Equal("007", Assert.Single(study.Subjects));
        // The paper cites these three spans.
        Assert.Equal(
            [(30, 54), (222, 246), (414, 438)], study.Spans.Where((_, trial) => trial % 3 == 0).Select(span => (span.StartS, span.EndS)));
        Assert.NotNull(TableFile.Load(take.StudyPath).Find("intensity"));
        Assert.Equal(21, take.Load().Events.Length);
        Assert.All(Pain.Analyse(study, new PainOptions { Statistic = SpanStatistic.Median }).Trials, trial =>
            Assert.Equal(1 + 0.6 * trial.Level, trial.BetaN, 0.1));
    }

    [Theory]
    [InlineData("xu", 220, "stimulus")]
    [InlineData("Di-Rienzo", 1800, "rest|cold|handgrip|cycling")]
    [InlineData("udhayakumar", 1440, "baseline|handgrip|recovery|cold pressor|recovery")]
    [InlineData("rest:60, cold:1.5:stress", 61.5, "rest|cold")]
    public void A_schedule_has_its_length_and_spans_and_survives_a_file(string text, double durationS, string spans)
    {
        var schedule = Schedule.Parse(text);
        TableFile.Save(schedule.ToTable(), folder.PathOf("phases.csv"));

        var loaded = Schedule.Parse(folder.PathOf("phases.csv"));

        Assert.Equal(durationS, loaded.DurationS);
        Assert.Equal(spans.Split('|'), loaded.Phases.Where(phase => phase.InStudy).Select(phase => phase.Label));
        Assert.Equal(schedule.Phases.Select(phase => (phase.Class, phase.Cue)), loaded.Phases.Select(phase => (phase.Class, phase.Cue)));
    }

    [Fact]
    public void A_take_that_ends_early_keeps_the_phases_so_far()
    {
        var schedule = Schedule.Load(folder.Write("phases.csv", "label;duration_s;level\nrest;2;0\ncold;4,5;1\nrecovery;9;\n"));

        var take = Recorder.Record(Demo.Options(folder, 5) with { Schedule = schedule });

        Assert.Equal([("rest", 0, 2, 0), ("cold", 2, 5, 1)],
            take.LoadStudy().Spans.Select(span => (span.Class, span.StartS, span.EndS, span.Number("level"))));
        Assert.Contains("in phase 2 of 3, 'cold'", Assert.Single(take.Warnings));
    }

    [Fact]
    public void The_study_is_on_disk_while_the_take_still_runs()
    {
        using var recorder =
            Recorder.Start(Demo.Options(folder, null) with { Schedule = Schedule.Parse("rest:0.1,cold:300"), Demo = new VirtualDevice() });

        Demo.Until(() => File.Exists(folder.PathOf("take.study.csv")));

        Assert.Equal(1, TableFile.Load(folder.PathOf("take.study.csv")).RowCount);
        Assert.Equal((2, "cold", null), (recorder.Status.Cue.Number, recorder.Status.Cue.Phase.Label, recorder.Status.Cue.Next));
    }

    [Theory]
    [InlineData("matsubra", "matsubara, xu")]
    [InlineData("rest:-5", "'rest' in seconds must be from")]
    [InlineData("rest:NaN", "'rest' in seconds must be from")]
    [InlineData(":5", "needs a label")]
    public void A_bad_schedule_is_refused(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Schedule.Parse(text)).Message);
}
