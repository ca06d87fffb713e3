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
    private const int Parts = 6, LeastPointsInPart = 3;

    // Steady means that the points scatter about a line by a small share of its rise, or that most parts have its slope.
    private const double MostScatterShare = 0.1, SameRateShare = 0.35, LeastAgreeingShare = 0.65;

    // Parts that are this many times steeper than the whole belong to a clock that its device resets now and then. The
    // whole may still drift, through the scatter of that sawtooth.
    private const double MostTilt = 1.9, MostSawtoothShare = 0.33;

    // Parts that agree within this share are a clock's work, unless the body changes within those very parts.
    private const double ExactShare = 0.12;

    // The line counts as tilted if it is this many of the parts' SDs from their slope.
    private const double TiltSds = 2.5;

    /// <summary>The rate of a clock's drift, and otherwise 0.</summary>
    public double ClockRate => IsClock ? Rate : 0;

    public static Drift Of(Course delay, Body body)
    {
        double rate = delay.Slope, spanS = delay.SpanS, changeS = Math.Abs(rate) * spanS;
        if (delay.Points.Length < Parts || spanS < ShortestS)
            return new Drift(rate, false, double.NaN);

        double scatterS = delay.Scatter;
        bool isSteady = scatterS < MostScatterShare * changeS;
        double bodilyS = body.ChangeS(Math.Sign(rate));
        if (CommonSlope(delay) is var (typical, parts))
        {
            // A response that lies on top of a drift tilts the line, and leaves the slope within most parts as it is.
            // Noisy parts agree by chance, so only straight ones may outvote the whole.
            bool isAlike = typical / rate is > 1 / MostTilt and < MostTilt;
            bool areStraight = Finite.Median(parts.Select(part => part.Scatter / Math.Abs(part.Slope * part.SpanS))) < MostScatterShare;
            double[] slopes = Array.ConvertAll(parts, part => part.Slope);
            double spread = areStraight ? Finite.RobustSd(slopes) : Finite.Sd(slopes), tilt = Math.Abs(rate - typical);
            if ((isAlike || areStraight) && spread < ExactShare * Math.Abs(typical) && tilt * spanS < LeastChangeS + body.ExcursionS)
            {
                rate = tilt > TiltSds * spread ? typical : rate;
                (changeS, isSteady) = (Math.Abs(rate) * spanS, true);
                bodilyS = Math.Min(body.RateIn(parts, Math.Sign(rate)) * spanS, body.ChangeS(Math.Sign(rate)));
            }
            else
            {
                isSteady = isAlike || (typical / rate > MostTilt ? scatterS < MostSawtoothShare * changeS : isSteady);
            }
        }

        return new Drift(rate, isSteady && changeS > LeastChangeS + bodilyS && Math.Abs(rate) < FastestRate, scatterS);
    }

    // The slope that most parts have, with those parts; null if they have none in common.
    private static (double Slope, Course[] Parts)? CommonSlope(Course delay)
    {
        if (delay.Points.Length < LeastPointsInPart * Parts)
            return null;
        Course[] parts = delay.InParts(Parts);
        double typical = Finite.Median(parts.Select(part => part.Slope));
        Course[] agreeing = Array.FindAll(parts, part => Math.Abs(part.Slope / typical - 1) < SameRateShare);
        return agreeing.Length >= LeastAgreeingShare * Parts ? (typical, agreeing) : null;
    }
}
