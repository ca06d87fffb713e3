using VascNotebooks.Learning.Fitting;
using VascNotebooks.Learning.Models;
using VascNotebooks.Numerics;

namespace VascNotebooks.Learning.Validation;

/// <summary>Each window's probability from a model that never saw its subject.</summary>
internal sealed class HeldOutScores
{
    private const int MostSingleFolds = 100, FoldsBeyond = 10, Shuffles = 5;

    private readonly double[][] rows;
    private readonly bool[] labels;
    private readonly Scorer[] scorerOfRow;
    private readonly int seed;

    /// <param name="folds">The fold of each row.</param>
    public HeldOutScores(double[][] rows, bool[] labels, int[] folds, TrainOptions options, string task, IProgress<WorkProgress>? progress)
    {
        (this.rows, this.labels, seed) = (rows, labels, options.Seed);
        Scorer[] scorers = ParallelWork.Map([.. Enumerable.Range(0, folds.Max() + 1)], fold => Trainers.Fit(
            [.. rows.Where((_, row) => folds[row] != fold)], [.. labels.Where((_, row) => folds[row] != fold)], options.Trainer, seed),
            task, progress);
        scorerOfRow = Array.ConvertAll(folds, fold => scorers[fold]);
        Probabilities = [.. rows.Select((values, row) => scorerOfRow[row].Probability(values))];
    }

    public double[] Probabilities { get; }

    /// <summary>
    /// The fold of each row. Subjects are dealt out in order of their share of positives, so the subjects that have a class never all fall
    /// in one fold.
    /// </summary>
    public static int[] AssignFolds(string[] subjects, bool[] labels, TrainOptions options)
    {
        IGrouping<string, bool>[] groups =
            [.. subjects.Zip(labels).GroupBy(row => row.First, row => row.Second).OrderBy(g => g.Key, StringComparer.Ordinal)];
        if (options.Folds < 2)
            throw new InputException($"The number of folds (--folds) must be at least 2, but is {options.Folds}.");
        int count = Math.Min(options.Folds ?? (groups.Length <= MostSingleFolds ? groups.Length : FoldsBeyond), groups.Length);
        new SeededRandom(options.Seed).Shuffle(groups.AsSpan());
        Dictionary<string, int> foldOf = groups.OrderBy(group => group.Average(label => label ? 1 : 0)).Index()
            .ToDictionary(entry => entry.Item.Key, entry => entry.Index % count);
        return Array.ConvertAll(subjects, subject => foldOf[subject]);
    }

    /// <summary>For each feature, how far the held-out AUC falls when its values are shuffled among the windows.</summary>
    public FeatureImportance[] Importance(string[] names, IProgress<WorkProgress>? progress)
    {
        double auc = new RankedScores(Probabilities, labels).Auc();
        return [.. ParallelWork.Map([.. Enumerable.Range(0, names.Length)], feature =>
        {
            SeededRandom random = new SeededRandom(seed).Fork(feature);
            float[][] standardised = [.. rows.Select((values, row) => scorerOfRow[row].Standardise(values))];
            double[] column = Array.ConvertAll(rows, values => values[feature]), drops = new double[Shuffles],
                scores = new double[rows.Length];
            for (int repeat = 0; repeat < Shuffles; repeat++)
            {
                random.Shuffle(column.AsSpan());
                for (int row = 0; row < rows.Length; row++)
                {
                    standardised[row][feature] = scorerOfRow[row].Standardise(column[row], feature);
                    scores[row] = scorerOfRow[row].Probability(standardised[row]);
                }

                drops[repeat] = auc - new RankedScores(scores, labels).Auc();
            }

            return new FeatureImportance(names[feature], drops.Average(), Finite.Sd(drops));
        }, "Shuffling features", progress).OrderByDescending(importance => importance.AucDrop)];
    }
}
