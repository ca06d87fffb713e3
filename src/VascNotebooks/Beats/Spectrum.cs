using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;
using VascNotebooks.Signals;

namespace VascNotebooks.Beats;

/// <summary>The power in each frequency bin of a one-sided spectrum, in the signal's unit squared.</summary>
internal sealed class Spectrum(double[] powers, double segmentS)
{
    /// <summary>
    /// Welch's estimate over the segments of all pieces: a Hann window, half overlap, and a line removed from each. Null if no piece is as
    /// long as a segment.
    /// </summary>
    /// <param name="pieces">At one rate, with no sample missing.</param>
    public static Spectrum? Welch(Signal[] pieces, double segmentS)
    {
        Signal[] usable = Array.FindAll(pieces, piece => piece.DurationS >= segmentS);
        if (usable.Length == 0)
            return null;
        int length = (int)(segmentS * usable[0].RateHz), segments = 0;
        double[] window = Window.HannPeriodic(length), times = Generate.LinearRange(0, length - 1), powers = new double[length / 2];
        foreach (Signal piece in usable)
        {
            for (int start = 0; start + length <= piece.Length; start += length / 2, segments++)
            {
                double[] values = piece.Span.Slice(start, length).ToArray();
                (double intercept, double slope) = Fit.Line(times, values);
                Complex[] bins = [.. values.Select((value, i) => new Complex(window[i] * (value - intercept - slope * i), 0))];
                Fourier.Forward(bins, FourierOptions.NoScaling);
                for (int k = 1; k < powers.Length; k++)
                    powers[k] += bins[k].MagnitudeSquared();
            }
        }

        double scale = 2 / (window.Sum(weight => weight * weight) * length * segments);
        return new Spectrum(Array.ConvertAll(powers, power => power * scale), segmentS);
    }

    /// <summary>The sum of the bins from one frequency up to, but not including, another.</summary>
    public double Power(double fromHz, double toHz) => powers[FirstBinFrom(fromHz)..FirstBinFrom(toHz)].Sum();

    private int FirstBinFrom(double frequencyHz) => (int)Math.Ceiling(frequencyHz * segmentS - 1e-9);
}
