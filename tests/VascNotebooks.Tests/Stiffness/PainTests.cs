using VascNotebooks.Numerics;
using VascNotebooks.Signals;
using VascNotebooks.Simulation;
using VascNotebooks.Stiffness;
using VascNotebooks.Studies;

namespace VascNotebooks.Tests.Stiffness;

public class PainTests(ITestOutputHelper output)
{
    private static readonly PainStudySimulation Simulation = PainStudySimulator.Simulate(new() { Subjects = 3, RateHz = 125 });
    private static readonly Study OneFrequency = Simulation.Study.Where(span => span.Number("frequency_hz") == 125);

    private static readonly Recording Stepped = CardiovascularSimulator.Simulate(
        new CardiovascularSimulationOptions { DurationS = 60, RateHz = 125, BetaFactorAt = time => time < 30 ? 1 : 2 }).Recording;

    [Fact]
    public void The_scale_is_equation_7_with_b_as_an_exponent()
    {
        var scale = new PainScale(A: 2, B: 0.5);

        Assert.Equal(20 / (1 + Math.E), scale.Enrs(5), 1e-12);
        Assert.Equal([0, 0, double.NaN], new[] { 0.7, 1, double.NaN }.Select(scale.Enrs));
        Assert.InRange(scale.Enrs(1e12), 9.99, 10);
    }

    [Fact]
    public void A_sigmoid_fit_equals_SciPy()
    {
        // curve_fit on equation 7.
        var (a, b) = Sigmoid.Rating.Fit([1, 1.2, 1.35, 1.8, 2.1, 2.6, 2.9], [0, 0.9, 1.1, 3.2, 3.4, 4.9, 4.6]);

        Assert.Equal(1.55883459, a, 1e-5);
        Assert.Equal(0.48574103, b, 1e-5);
    }

    [Theory]
    [InlineData(0.5, 2)]
    [InlineData(4, 0.3)]
    public void Equation_8_is_recovered_exactly(double a, double b)
    {
        double[] levels = [0, 0.5, 1, 1.5];

        var fit = Sigmoid.Stiffness.Fit(levels, [.. levels.Select(level => 10 / (1 + Math.Exp(a * Math.Pow(level, -b))) + 1)]);

        Assert.Equal(a, fit.A, 1e-4);
        Assert.Equal(b, fit.B, 1e-4);
    }

    [Fact]
    public void Ratings_that_do_not_rise_give_no_curve()
    {
        Assert.Equal(double.NaN, Sigmoid.Rating.Fit([1, 1.5, 2, 3], [0, 0, 0, 0]).A);
        Assert.Equal(double.NaN, Sigmoid.Rating.Fit([1, 1.5, 2, 3], [0, 5, 3, 1]).A);
    }

    [Theory]
    [InlineData(SpanStatistic.Maximum)]
    [InlineData(SpanStatistic.Median)]
    public void A_simulated_study_gives_back_its_truth(SpanStatistic statistic)
    {
        var pain = Pain.Analyse(OneFrequency, new PainOptions { Statistic = statistic });

        double[] errors = [.. pain.Trials.Select(trial => trial.BetaN / Simulation.TrueBetaN(trial.File, trial.StartS) - 1)];
        output.WriteLine(Invariant($"{statistic}: βn error {errors.Average():P1} ± {Finite.Sd(errors):P1}"));
        Assert.Equal(21, errors.Length);
        Assert.All(errors, error => Assert.InRange(error, -0.08, 0.08));
        Assert.Equal(Enum.GetValues<PainRelation>(), pain.Fits.Select(fit => fit.Relation));
        Assert.All(pain.Fits, fit => Assert.Equal(7, fit.Points.Length));
        Assert.All(pain.Trials, trial => Assert.Equal(trial.Level == 0, pain.Enrs(trial, Rating.Intensity) == 0));
        Assert.InRange(pain.Comparisons.First(pair => pair.Second.EndsWith("level 0", StringComparison.Ordinal)).Difference, 0.5, 3);
        Assert.True(pain.IsSimulated);
    }

    [Fact]
    public void The_intervals_cover_the_true_parameters_and_new_subjects_score_below_the_group_means()
    {
        var random = new SeededRandom(1);
        var fits = Enumerable.Range(0, 400).Select(_ => PainFitting.FitAll([.. Enumerable.Range(0, 11).SelectMany(subject =>
        {
            var reactivity = random.Normal(1, 0.25);
            return new[] { 0, 0.5, 1, 1.5 }.Select(level => new PainTrial($"{subject}", "", 0, 1, 5, level)
            {
                BetaN = 1 + 10 / (1 + Math.Exp(2.4 * Math.Pow(level, -0.5))) * random.Normal(reactivity, 0.15),
            });
        })]).Single()).ToList();

        output.WriteLine(
            $"a covered {fits.Count(fit => fit.ACi.Contains(2.4))}, b covered {fits.Count(fit => fit.BCi.Contains(0.5))} of 400");
        Assert.InRange(fits.Count(fit => fit.ACi.Contains(2.4)), 368, 392);
        Assert.InRange(fits.Count(fit => fit.BCi.Contains(0.5)), 368, 392);
        Assert.All(fits, fit => Assert.True(fit.HeldOutR2 < fit.R2));
    }

    [Fact]
    public void A_trial_that_cannot_be_measured_is_missing_with_its_reason()
    {
        var pain = Pain.Analyse(new Study("s", [
            Span("a", 5, 0), Span("a", 35, 1).With("frequency_hz", 5), Span("a", 70, 1).With("frequency_hz", 5), Span("b", 35, 1),
            new StudySpan("x", "a", "rest", "rest", 0, 5),
        ], _ => Stepped));

        Assert.Equal(
            [null, null, "outside the recording", "no span of level 0 in this recording"], pain.Trials.Select(trial => trial.Reason));
        Assert.Equal(2, pain.Trials[1].BetaN, 0.05);
        Assert.Equal(5, pain.Trials[0].FrequencyHz);
        Assert.All(pain.ToTable()["enrs_intensity"].Numbers(), value => Assert.Equal(double.NaN, value));
    }

    [Fact]
    public void A_study_that_cannot_give_beta_n_is_refused_with_the_remedy()
    {
        static string Refusal(params StudySpan[] spans) =>
            Assert.Throws<InputException>(() => Pain.Analyse(new Study("s", spans, _ => Stepped))).Message;

        Assert.Contains("`level`", Refusal(new StudySpan("x", "a", "", "", 0, 5)));
        Assert.Contains("level 0", Refusal(Span("a", 5, 1)));
        Assert.Contains("from 0 to 10, but is 55", Refusal(Span("a", 5, 0).With("intensity", 55)));
    }

    private static StudySpan Span(string file, double startS, double level) =>
        new StudySpan("x", file, "", "", startS, startS + 20).With("level", level);
}
