namespace VascNotebooks.Cycles.Timing;

/// <summary>How much of a change of delay the heart rate and the pressure could go with.</summary>
/// <param name="Signs">Each with the change of delay, in seconds, for a unit of it.</param>
/// <param name="IsEitherWay">Between two pulses it is not known which the body speeds up.</param>
/// <param name="Share">Of the change that shows in this delay.</param>
internal sealed record Body((Course Course, double Weight)[] Signs, bool IsEitherWay = false, double Share = 1)
{
    // How much shorter a pulse's arrival may be for each second by which the interval shortens, and each mmHg more.
    private const double ArrivalPerInterval = 0.35, ArrivalPerMmHg = 0.0008;

    // The share of a bodily change of arrival that remains between two pulses.
    private const double BetweenPulsesShare = 0.4;

    public Body BetweenPulses => this with { IsEitherWay = true, Share = BetweenPulsesShare };

    /// <summary>The most that any one pulse may have moved, in either direction and whether or not it came back.</summary>
    public double ExcursionS => Signs.Max(sign => Math.Abs(sign.Weight) * sign.Course.Range);

    public static Body Of(double[] timesS, double[] intervalsS, double[] pressuresMmHg) =>
        new([(Course.Of(timesS, intervalsS), ArrivalPerInterval), (Course.Of(timesS, pressuresMmHg), -ArrivalPerMmHg)]);

    /// <summary>Over the whole recording. A response that soon levels off has a far greater range than its trend shows.</summary>
    /// <param name="direction">1 for a delay that grows, and −1 for one that shrinks.</param>
    public double ChangeS(int direction) =>
        Signs.Max(sign => Towards(direction, sign.Weight * Math.Sign(sign.Course.Slope) * sign.Course.Range));

    /// <summary>The steady change per second within some parts of the recording.</summary>
    public double RateIn(Course[] parts, int direction) =>
        Signs.Max(sign => Towards(direction, sign.Weight * parts.Average(part => sign.Course.During(part).Slope)));

    private double Towards(int direction, double change) => Share * (IsEitherWay ? Math.Abs(change) : Math.Max(direction * change, 0));
}
