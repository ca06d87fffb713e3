using System.Globalization;
using ScottPlot;

namespace VascNotebooks.Views;

/// <summary>An axis of a printed panel. A position on it is the value, its logarithm, or a category's number.</summary>
/// <param name="categories">Null for a numeric axis.</param>
internal sealed class PrintedAxis(bool isLog, (double From, double To)? range, string[]? categories)
{
    private double least = double.PositiveInfinity, greatest = double.NegativeInfinity;

    public string[]? Categories => categories;

    /// <summary>The share of the data's extent that is left free at each end.</summary>
    public double Padding { get; set; }

    /// <summary>Whether bars stand on zero, so that no room is left beyond it.</summary>
    public bool HasBaseline { get; set; }

    /// <summary>The share of the axis that is kept clear at its upper end, unless its range is given.</summary>
    public double Headroom { get; set; }

    public (double From, double To) Limits
    {
        get
        {
            if (range is var (first, last) && (Position(first), Position(last)) is var given
                && double.IsFinite(given.Item1 + given.Item2) && first != last)
                return given;
            if (categories is not null)
                return (-0.5, Math.Max(categories.Length, 1) - 0.5);
            double aroundConstant = Math.Max(1, Math.Abs(least) / 1000);
            if (!(greatest - least > 1e-12 * Math.Abs(least)))
                return double.IsFinite(least) ? (least - aroundConstant, least + aroundConstant) : (0, 1);
            double Room(double end) => HasBaseline && end == 0 ? 0 : Padding * (greatest - least);
            double from = least - Room(least);
            return (from, from + (greatest + Room(greatest) - from) / (1 - Headroom));
        }
    }

    /// <summary>NaN for a value that the axis cannot show.</summary>
    public double Position(double value) =>
        (isLog && categories is null ? Math.Log10(value) : value) is var at && double.IsFinite(at) ? at : double.NaN;

    public double Position(string category) => Array.IndexOf(categories ?? [], category);

    /// <summary>The value's position, which the axis will reach.</summary>
    public double Hold(double value)
    {
        double position = Position(value);
        (least, greatest) = (double.MinNumber(least, position), double.MaxNumber(greatest, position));
        return position;
    }

    /// <summary>From 0 at the axis's start to 1 at its end.</summary>
    public float Share(double position) => Limits is var (from, to) ? (float)((position - from) / (to - from)) : 0;

    /// <param name="roomFor">The length along the axis that a tick with these labels needs.</param>
    public Tick[] Ticks(float length, Func<IEnumerable<string>, float> roomFor)
    {
        (double from, double to) = Limits is var (a, b) && a < b ? (a, b) : (b, a);
        double slack = 1e-9 * (to - from);
        Tick[] ticks = [];
        foreach (Tick[] candidate in Candidates(from, to))
        {
            Tick[] shown = Array.FindAll(candidate, tick => tick.Position >= from - slack && tick.Position <= to + slack);
            double closest = shown.Zip(shown.Skip(1), (left, right) => right.Position - left.Position).DefaultIfEmpty(to - from).Min();
            if (ticks.Length >= 2 && closest / (to - from) * length < roomFor(shown.Select(tick => tick.Label)))
                break;
            ticks = shown;
        }

        return ticks;
    }

    /// <summary>1, 2 or 5 times a power of ten, from one at least as large as the start downwards.</summary>
    public static IEnumerable<double> RoundSteps(double start) => Enumerable.Range(0, 12)
        .Select(i => Math.Pow(10, Math.Ceiling(Math.Log10(start)) - i / 3) * (i % 3) switch { 0 => 1, 1 => 0.5, _ => 0.2 });

    private static Tick[] Multiples(double step, double from, double to, Func<double, double> position)
    {
        double largest = Math.Max(Math.Abs(from), Math.Abs(to)), first = Math.Floor(from / step);
        int decimals = -(int)Math.Floor(Math.Log10(step) + 1e-9), digits = (int)Math.Floor(Math.Log10(largest)) + decimals;
        string format = decimals > 5 || largest >= 1e7 ? $"0.{new string('#', Math.Max(digits, 0))}e0" : $"F{Math.Max(decimals, 0)}";
        return [.. Enumerable.Range(0, (int)((to - from) / step) + 3).Select(i => (first + i) * step + 0.0)
            .Select(value => Tick.Major(position(value), value == 0 && format[0] == '0' ? "0" : Label(value, format)))];
    }

    private static string Label(double value, string format) => value.ToString(format, CultureInfo.InvariantCulture).Replace('-', '−');

    // From the sparsest to the densest.
    private IEnumerable<Tick[]> Candidates(double from, double to)
    {
        if (categories is not null)
            return [[.. categories.Select((name, i) => Tick.Major(i, name))]];
        if (!isLog)
            return RoundSteps(to - from).Select(step => Multiples(step, from, to, value => value));
        (double low, double high) = (Math.Pow(10, from), Math.Pow(10, to));
        if (to - from < 1)
            return RoundSteps(high - low).Select(step => Multiples(step, low, high, Math.Log10));
        Tick[] Decades(int every, params double[] factors) => [.. Enumerable.Range((int)Math.Floor(from), (int)(to - from) + 2)
            .Where(power => power % every == 0)
            .SelectMany(power => factors.Select(factor =>
                Tick.Major(power + Math.Log10(factor), Label(factor * Math.Pow(10, power), Math.Abs(power) < 6 ? "0.#####" : "0e0"))))];
        return [Decades(50, 1), Decades(10, 1), Decades(5, 1), Decades(2, 1), Decades(1, 1), Decades(1, 1, 2, 5)];
    }
}
