using VascNotebooks.Complexity;
using VascNotebooks.Formats;
using VascNotebooks.Learning.Data;
using VascNotebooks.Learning.Fitting;
using VascNotebooks.Learning.Models;
using VascNotebooks.Learning.Validation;
using VascNotebooks.Results;
using VascNotebooks.Signals;
using VascNotebooks.Tables;

namespace VascNotebooks.Learning;

/// <summary>Trains a classifier, and scores it on subjects that it never saw.</summary>
public static class Classifier
{
    public static TrainingReport Train(FeatureTable features, TrainOptions? options = null, IProgress<WorkProgress>? progress = null) =>
        Train(features.ToTable(), features.Provenance.Source, features.IsSimulated, options, progress, features.Provenance.Edits);

    /// <param name="features">
    /// A row per window, with <c>subject</c>, <c>class</c> and any numeric columns. Rows not <c>accepted</c> are left out.
    /// </param>
    public static TrainingReport Train(Table features, TrainOptions? options = null, IProgress<WorkProgress>? progress = null) =>
        Train(features, "feature table", isSimulated: false, options, progress);

    internal static TrainingReport Train(
        Table table, string source, bool isSimulated, TrainOptions? options, IProgress<WorkProgress>? progress,
        IEnumerable<AppliedEdit>? edits = null)
    {
        options ??= new TrainOptions();
        var run = new Run(table, options, progress);
        var provenance = Provenance.Of(source, options, table, isSimulated || TableFile.IsSimulated(table)).With(edits ?? []);
        HeldOutScores scores = run.HoldOut(run.Features, "Validating");
        WindowPrediction[] predictions = run.Predictions(scores);
        var performance = new Performance(predictions, options.Positive, options.Seed);
        ControlModel?[] controls =
        [
            run.Compare(performance, ControlModel.Quality, FeatureColumns.Quality(table), "quality…"),
            run.Compare(performance, ControlModel.HeartRate, FeatureColumns.HeartRate(table), "hr_bpm"),
        ];
        FeatureImportance[] importance = scores.Importance(run.Features, progress);
        var model = new StressModel(run.FitAll(provenance, performance));
        return new TrainingReport(
            provenance, options, model, [.. predictions], performance, [.. controls.OfType<ControlModel>()],
            [.. importance], run.Folds, run.Warnings);
    }

    private sealed class Run
    {
        private readonly TrainOptions options;
        private readonly IProgress<WorkProgress>? progress;
        private readonly FeatureOptions? settings;
        private readonly WindowSet set;
        private readonly WindowPrediction[] windows;
        private readonly int[] usable, folds;
        private readonly bool[] labels;

        public Run(Table table, TrainOptions options, IProgress<WorkProgress>? progress)
        {
            TrainingChecks.RequireColumns(table);
            (this.options, this.progress, settings) = (options, progress, WindowSet.SettingsOf(table));
            Features = FeatureColumns.Choose(table, options, Warnings);
            set = new WindowSet(table, Features, options.Calibration);
            windows = Array.ConvertAll(set.Rows, row => row.Class.Length > 0 ? row : row with { Reason = row.Reason ?? "no class" });
            TrainingChecks.RequireClasses(windows, options.Positive);
            usable = [.. Enumerable.Range(0, windows.Length).Where(row => windows[row].Accepted)];
            labels = Array.ConvertAll(usable, row => windows[row].IsOf(options.Positive));
            string[] subjects = Array.ConvertAll(usable, row => windows[row].Subject);
            folds = HeldOutScores.AssignFolds(subjects, labels, options);
            Warnings.AddRange(TrainingChecks.CheckLengths(Array.ConvertAll(usable, row => windows[row]), Features));
            Warnings.AddRange(TrainingChecks.AboutWindows(windows, options));
            Warnings.AddRange(TrainingChecks.AboutFeatures(Features, Rows(Features)));
            Warnings.InsertRange(0, Leaks.Find(Features, Array.ConvertAll(usable, row => set.Measured[row]), subjects, labels));
        }

        public string[] Features { get; }

        public List<string> Warnings { get; } = [];

        public int Folds => folds.Max() + 1;

        public HeldOutScores HoldOut(string[] names, string task) => new(Rows(names), labels, folds, options, task, progress);

        public WindowPrediction[] Predictions(HeldOutScores scores)
        {
            WindowPrediction[] scored = [.. windows];
            foreach ((int k, int row) in usable.Index())
                scored[row] = scored[row] with { Probability = scores.Probabilities[k] };
            return scored;
        }

        /// <summary>Null, with a warning, if the table has no such columns.</summary>
        public ControlModel? Compare(Performance model, string name, string[] columns, string usualColumn)
        {
            if (columns.Length == 0)
            {
                Warnings.Add($"There is no control for {name}: the table has no column named {usualColumn}.");
                return null;
            }

            var performance = new Performance(Predictions(HoldOut(columns, $"Control: {name}")), options.Positive, options.Seed);
            double[] gains = [.. model.Resampled.Zip(performance.Resampled, (full, alone) => full - alone)];
            return new ControlModel(name, [.. columns], performance, model.Auc - performance.Auc, RankedScores.Percentiles(gains));
        }

        public ModelFile FitAll(Provenance provenance, Performance heldOut) => new(
            ModelFile.Name, ModelFile.Latest, provenance.Version, options.Positive, options.Trainer, options.Calibration, Features,
            settings?.Encode(), settings?.Ppg,
            new TrainingFacts(provenance.IsSimulated, heldOut.Subjects, heldOut.Windows,
                labels.Average(label => label ? 1.0 : 0), heldOut.Auc, Fingerprints.Sample(windows, set.Measured)),
            Trainers.Fit(Rows(Features), labels, options.Trainer, options.Seed));

        private double[][] Rows(string[] names) => [.. set.Features(names).Where((_, row) => windows[row].Accepted)];
    }
}
