using System.Collections.Immutable;
using System.Numerics;
using System.Runtime.Intrinsics;
using MathNet.Numerics;
using VascNotebooks.Responses.Fitting;

namespace VascNotebooks.Responses;

/// <summary>A stable continuous-time system, <c>H(s) = N(s) / D(s) · exp(−s·delay)</c>, with s in rad/s.</summary>
public sealed class TransferModel
{
    // The impulse response is scanned at times that grow by this factor, and each high lobe is then narrowed down.
    private const double ScanGrowth = 1.1;
    private const double HighLobe = 0.8;
    private const int Narrowings = 32;

    private readonly Dynamics dynamics;
    private readonly Vector256<double> stateWeights;
    private readonly double direct, decaySum;
    private readonly double[] numerator, denominator;

    /// <param name="weights">Of the states of <see cref="Dynamics"/>, and of the input itself if there is one more.</param>
    internal TransferModel(double[] logGammas, double[] weights, double delayS)
    {
        (dynamics, DelayS, decaySum) = (new Dynamics(logGammas), delayS, Math.Exp(logGammas[0]));
        int order = logGammas.Length;
        double[] padded = new double[Dynamics.MostPoles + 1], expanded = new double[Dynamics.MostPoles + 1];
        weights.CopyTo(padded, 0);
        (direct, padded[order]) = (padded[order], 0);
        stateWeights = Vector256.Create(padded);
        Dynamics.Expand(logGammas, expanded);
        denominator = expanded[..(order + 1)];
        numerator = new double[weights.Length];
        for (int j = 0; j < weights.Length; j++)
            numerator[j] = padded[j] * expanded[0] / Math.Pow(dynamics.Frequency, j) + direct * expanded[j];
    }

    public double DelayS { get; }

    /// <summary>Highest power of s first, as in MATLAB and SciPy.</summary>
    public ImmutableArray<double> Numerator => [.. Enumerable.Reverse(numerator)];

    /// <summary>Highest power of s first; that coefficient is 1.</summary>
    public ImmutableArray<double> Denominator => [.. Enumerable.Reverse(denominator)];

    /// <summary>In rad/s, slowest first.</summary>
    public ImmutableArray<Complex> Poles => Roots(denominator);

    /// <summary>In rad/s, slowest first.</summary>
    public ImmutableArray<Complex> Zeros => Roots(numerator);

    /// <summary>Where the response to a unit step settles.</summary>
    public double Gain => numerator[0] / denominator[0];

    /// <summary>The response to a unit step at time 0.</summary>
    public double StepResponse(double timeS) =>
        timeS < DelayS ? 0 : Gain + Vector256.Dot(stateWeights, dynamics.Advance(timeS - DelayS) * Dynamics.StepKick);

    /// <summary>
    /// The response to a unit impulse at time 0. With as many zeros as poles, the impulse that passes straight through is left out.
    /// </summary>
    public double ImpulseResponse(double timeS) => timeS < DelayS ? 0 : Undelayed(timeS - DelayS);

    public override string ToString() => Invariant($"({Spell(numerator)}) / ({Spell(denominator)}) · exp(−{DelayS:0.###} s)");

    /// <summary>The impulse response's largest excursion, of either sign, within a horizon after the delay.</summary>
    internal (double RiseS, double Amplitude) Peak(double horizonS)
    {
        List<double> times = [0];
        for (double timeS = 0.1 / decaySum; timeS < horizonS; timeS *= ScanGrowth)
            times.Add(timeS);
        times.Add(horizonS);
        List<double> heights = times.ConvertAll(timeS => Math.Abs(Undelayed(timeS)));
        double highest = heights.Max();
        (double RiseS, double Amplitude) peak = (0, Undelayed(0));
        for (int i = 0; i < times.Count; i++)
        {
            int before = Math.Max(i - 1, 0), after = Math.Min(i + 1, times.Count - 1);
            if (heights[i] <= HighLobe * highest || heights[i] < heights[before] || heights[i] < heights[after])
                continue;
            double riseS = Summit(times[before], times[after]), amplitude = Undelayed(riseS);
            if (Math.Abs(amplitude) > Math.Abs(peak.Amplitude))
                peak = (riseS, amplitude);
        }

        return peak;
    }

    private static ImmutableArray<Complex> Roots(double[] ascending) =>
        [.. new Polynomial(ascending).Roots().OrderBy(root => root.Magnitude).ThenByDescending(root => root.Imaginary)];

    private static string Spell(double[] ascending) => string.Join(" + ", ascending
        .Select((value, power) => ((value == 1 && power > 0 ? "" : Invariant($"{value:G4} ")) + (power == 0 ? "" : "s" + "  ²³⁴"[power]))
            .Trim())
        .Reverse()).Replace("+ -", "− ", StringComparison.Ordinal);

    private double Undelayed(double timeS) => Vector256.Dot(stateWeights, dynamics.Advance(timeS) * dynamics.ImpulseKick);

    private double Summit(double fromS, double toS)
    {
        for (int i = 0; i < Narrowings; i++)
        {
            double early = double.Lerp(fromS, toS, 0.49), late = double.Lerp(fromS, toS, 0.51);
            (fromS, toS) = Math.Abs(Undelayed(early)) < Math.Abs(Undelayed(late)) ? (early, toS) : (fromS, late);
        }

        return (fromS + toS) / 2;
    }
}
