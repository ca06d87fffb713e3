using VascNotebooks.Numerics;

namespace VascNotebooks.Learning.Validation;

/// <summary>
/// Signs that a table gives its answers away. They are warnings, because a true feature could look the same.
/// </summary>
internal static class Leaks
{
    private const int LeastSteps = 20, Decimals = 3;
    private const double LeastEvenShare = 2 / 3.0;

    /// <param name="rows">The features of each window, before calibration.</param>
    public static IEnumerable<string> Find(string[] names, double[][] rows, string[] subjects, bool[] labels)
    {
        ILookup<string, double[]> bySubject = subjects.Zip(rows).ToLookup(row => row.First, row => row.Second);
        string[] labelCopies = [.. names.Where((_, feature) => CopiesLabel(rows, labels, feature))];
        string[] clocks = [.. names.Where((_, feature) => IsClock(bySubject, feature))];
        if (labelCopies.Length > 0)
        {
            yield return $"These columns have one value per class, and look like the label: {TrainingChecks.List(labelCopies)}. " +
                "If so, the score is void. Use --features.";
        }

        if (clocks.Length > 0)
        {
            yield return $"These columns count in even steps, and look like a time or a row number: {TrainingChecks.List(clocks)}. " +
                "If so, the model learns the order of the protocol, and the score is void. Use --features.";
        }

        if (Twins(bySubject) is { Length: > 0 } twins)
        {
            yield return $"These subjects share their windows or, but for case, their name with another: {TrainingChecks.List(twins)}. " +
                "A person under two names is never left out, which inflates the score. Give each person one name.";
        }
    }

    private static bool CopiesLabel(double[][] rows, bool[] labels, int feature) =>
        rows.Select((values, row) => (labels[row], values[feature])).Distinct().Take(3).ToArray() is [var one, var other]
        && Math.Abs(one.Item2 - other.Item2) > 0;

    // Within a subject, a clock never repeats and mostly moves by one step, however the rows are sorted.
    private static bool IsClock(ILookup<string, double[]> bySubject, int feature)
    {
        float[] steps = [.. bySubject
            .Select(own => Finite.Values(own.Select(values => values[feature])).Order().ToArray())
            .SelectMany(sorted => sorted.Zip(sorted.Skip(1), (lower, higher) => (float)(higher - lower)))];
        return steps.Length >= LeastSteps && !steps.Contains(0)
            && steps.CountBy(step => step).Max(count => count.Value) >= LeastEvenShare * steps.Length;
    }

    private static string[] Twins(ILookup<string, double[]> bySubject)
    {
        // Round values, such as counts and ratings, agree between people by chance.
        static bool IsFine(double value) => double.IsFinite(value) && value != Math.Round(value, Decimals);
        static string Key(double[] values) => string.Join(' ', values.Select(BitConverter.DoubleToInt64Bits));
        (string Subject, string[] Keys)[] all =
            [.. bySubject.Select(own => (own.Key, own.Where(values => values.Any(IsFine)).Select(Key).Distinct().ToArray()))];
        var owners = all.SelectMany(own => own.Keys).CountBy(key => key).ToDictionary();
        var spellings = all.ToLookup(own => own.Subject, StringComparer.OrdinalIgnoreCase);
        return [.. all
            .Where(own => spellings[own.Subject].Count() > 1 || 2 * own.Keys.Count(key => owners[key] > 1) > Math.Max(own.Keys.Length, 2))
            .Select(own => own.Subject)];
    }
}
