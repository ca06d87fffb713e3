namespace VascNotebooks.Statistics;

/// <summary>A confidence interval, ends included. Both ends are NaN where there is none.</summary>
public readonly record struct Interval(double Low, double High)
{
    public static Interval Missing => new(double.NaN, double.NaN);

    public double Width => High - Low;

    public bool Contains(double value) => value >= Low && value <= High;

    public override string ToString() => double.IsNaN(Low) || double.IsNaN(High) ? "none" : Invariant($"{Low:G4} to {High:G4}");

    internal static Interval Around(double centre, double halfWidth) => new(centre - halfWidth, centre + halfWidth);

    /// <summary>Both ends through a rising function.</summary>
    internal Interval Map(Func<double, double> rising) => new(rising(Low), rising(High));
}
