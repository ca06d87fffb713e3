using VascNotebooks.Numerics;

namespace VascNotebooks.Cycles.Timing;

/// <summary>
/// Tells two clocks that drift apart from a pulse that changes its speed. A drift adds to the delay at one rate from start to end. A
/// response has a start and a plateau, and a slow one takes heart rate or pressure along with it.
/// </summary>
/// <param name="Rate">The delay's steady change per second, whether or not it is a drift.</param>
/// <param name="IsClock">Whether that change is steady and large enough to be put down to the clocks.</param>
/// <param name="ScatterS">Of the delay about that change.</param>
internal readonly record struct Drift(double Rate, bool IsClock, double ScatterS)
{
    private const double ShortestS = 90, LeastChangeS = 0.012, FastestRate = 0.003;
    private const int Parts = 6, BlocksPerPart = 6, LeastBlockBeats = 3;

    // Steady means that the blocks scatter about a line by a small share of its rise, or that most parts have its slope.
    private const double MostScatterShare = 0.1, SameRateShare = 0.35, LeastAgreeingShare = 0.65;

    // Parts that are this many times steeper than the whole belong to a clock that its device resets now and then. The
    // whole may still drift, through the scatter of that sawtooth.
    private const double MostTilt = 1.9, MostSawtoothShare = 0.33;

    // The line counts as tilted if it is this many of the parts' SDs from their slope.
    private const double TiltSds = 2.5;

    // How much shorter a pulse's arrival may be for each second by which the interval shortens, and each mmHg more.
    private const double ArrivalPerInterval = 0.35, ArrivalPerMmHg = 0.0008;

    /// <summary>The rate of a clock's drift, and otherwise 0.</summary>
    public double ClockRate => IsClock ? Rate : 0;

    /// <param name="timesS">Of the beats, in order.</param>
    /// <param name="delaysS">Of each beat; NaN where it has none.</param>
    /// <param name="bodilyChangeS">How much of the whole change, with its sign, the body could account for.</param>
    public static Drift Of(double[] timesS, double[] delaysS, double bodilyChangeS)
    {
        (double TimeS, double Value)[] blocks = Blocks(timesS, delaysS);
        if (blocks.Length < Parts || blocks[^1].TimeS - blocks[0].TimeS is var spanS && spanS < ShortestS)
            return new Drift(0, false, double.NaN);

        double rate = Slope(blocks), scatterS = Finite.RobustSd(blocks.Select(block => block.Value - rate * block.TimeS));
        double changeS = Math.Abs(rate) * spanS;
        bool isSteady = scatterS < MostScatterShare * changeS;

        // A response that lies on top of a drift tilts the line, and leaves the slope within most parts as it is.
        if (blocks.Length >= 3 * Parts)
        {
            double[] rates = [.. Enumerable.Range(0, Parts)
                .Select(part => Slope(blocks[(part * blocks.Length / Parts)..((part + 1) * blocks.Length / Parts)]))];
            double typical = Finite.Median(rates);
            double[] agreeing = Array.FindAll(rates, own => Math.Abs(own / typical - 1) < SameRateShare);
            if (agreeing.Length >= LeastAgreeingShare * Parts && typical / rate > MostTilt)
                isSteady = scatterS < MostSawtoothShare * changeS;
            else if (agreeing.Length >= LeastAgreeingShare * Parts && typical / rate > 1 / MostTilt)
                (rate, isSteady) = (Math.Abs(rate - typical) > TiltSds * Finite.Sd(agreeing) ? typical : rate, true);
        }

        double bodilyS = Math.Max(Math.Sign(rate) * bodilyChangeS, 0);
        bool isLarge = Math.Min(changeS, Math.Abs(rate) * spanS) > LeastChangeS + bodilyS;
        return new Drift(rate, isSteady && isLarge && Math.Abs(rate) < FastestRate, scatterS);
    }

    /// <summary>As <see cref="Of"/>, where it is not known which of the two channels the body speeds up.</summary>
    public static Drift OfEitherSign(double[] timesS, double[] delaysS, double bodilyChangeS) =>
        Of(timesS, delaysS, bodilyChangeS) is var drift && drift.IsClock ? Of(timesS, delaysS, -bodilyChangeS) : drift;

    /// <summary>The change of a pulse's arrival over the recording that the changes of its intervals and pressures could go with.</summary>
    public static double BodilyChangeS(double[] timesS, double[] intervalsS, double[] pressuresMmHg)
    {
        // A response that soon levels off has a far greater range than its trend shows.
        double Change(double[] values) => Blocks(timesS, values) is { Length: >= Parts } blocks
            ? Math.Sign(Slope(blocks)) * Extremes.Of(Running.Median([.. blocks.Select(block => block.Value)], reach: 1)).Range
            : 0;
        return ((double[])[ArrivalPerInterval * Change(intervalsS), -ArrivalPerMmHg * Change(pressuresMmHg)]).MaxBy(Math.Abs);
    }

    // The medians of equal numbers of the values present.
    private static (double TimeS, double Value)[] Blocks(double[] timesS, double[] values)
    {
        int[] present = [.. Enumerable.Range(0, values.Length).Where(i => !double.IsNaN(values[i]))];
        long count = Math.Min(Parts * BlocksPerPart, present.Length / LeastBlockBeats);
        return [.. Enumerable.Range(0, (int)count)
            .Select(k => present[(int)(k * (long)present.Length / count)..(int)((k + 1L) * present.Length / count)])
            .Select(block => (Finite.Median(block.Select(i => timesS[i])), Finite.Median(block.Select(i => values[i]))))];
    }

    // Theil and Sen's: the median over all pairs.
    private static double Slope((double TimeS, double Value)[] points) => Finite.Median(points.SelectMany((earlier, k) =>
        points.Skip(k + 1).Select(later => (later.Value - earlier.Value) / (later.TimeS - earlier.TimeS))));
}
