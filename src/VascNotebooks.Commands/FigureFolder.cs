using System.Text.Json;
using System.Text.RegularExpressions;
using VascNotebooks.Formats;
using VascNotebooks.Views;

namespace VascNotebooks.Commands;

/// <summary>Where a kernel saves each figure that it displays, for <c>vasc run --figures</c>.</summary>
internal sealed partial record FigureFolder(string Path, string[] Endings, FigureOptions Options)
{
    public const string Variable = "VASC_FIGURES";

    /// <summary>Of a file that stands in for a figure, and says why that was not saved.</summary>
    public const string RefusalEnding = ".txt";
    private const int MostWords = 8, LongestWord = 20;
    private int count;

    public static FigureFolder? FromEnvironment() =>
        Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } json ? JsonSerializer.Deserialize<FigureFolder>(json) : null;

    public string ToJson() => JsonSerializer.Serialize(this);

    public void SaveFiguresOf(object displayed)
    {
        foreach (object chart in Report.ChartsIn(displayed))
        {
            int number = Interlocked.Increment(ref count);
            IEnumerable<string> words = Word().Matches((chart as Figure)?.Title.ToLowerInvariant().Replace("β", "beta") ?? "")
                .Take(MostWords).Select(word => word.Value[..Math.Min(word.Length, LongestWord)]);
            string stem = System.IO.Path.Combine(Path, string.Join('-', words.Prepend(Invariant($"{number:00}"))));
            try
            {
                var figure = chart as Figure ?? throw new InputException("It is a Plotly.NET chart. Save it from its toolbar.");
                Array.ForEach(Endings, ending => figure.Save(stem + ending, Options));
            }
            catch (InputException refusal)
            {
                AtomicFile.WriteText(stem + RefusalEnding, Invariant($"Figure {number} was not saved. {refusal.Message}"));
            }
        }
    }

    [GeneratedRegex(@"[\p{L}\p{N}]+")]
    private static partial Regex Word();
}
