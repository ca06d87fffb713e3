using MathNet.Numerics.Statistics;
using VascNotebooks.Complexity.Measures;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;

namespace VascNotebooks.Complexity.Windows;

/// <summary>What a window's waveform shows without its pulses being found, and so even where movement hides them.</summary>
internal sealed class WindowWave
{
    private const double RateHz = 64, SegmentS = 8, BlockS = 2;

    public WindowWave(Signal wave)
    {
        double[][] blocks = [.. wave.Samples.Chunk((int)(BlockS * RateHz)).Where(block => block.Length == BlockS * RateHz)];
        double[] levels = Array.ConvertAll(blocks, block => Math.Log(ArrayStatistics.StandardDeviation(block))),
            present = Finite.Values(wave.Samples);
        Spectrum = new PowerSpectrum(wave, SegmentS, equalWeights: true);
        Skewness = Finite.Median(blocks.Select(block => block.Skewness()));
        SlopeSkewness = Finite.Median(blocks.Select(block => block.Zip(block.Skip(1), (earlier, later) => later - earlier).Skewness()));
        (Sd, Kurtosis) = (ArrayStatistics.StandardDeviation(present), present.Kurtosis() + 3);
        LevelSpread = Finite.Quantile(levels, 0.9) - Finite.Quantile(levels, 0.1);
        LevelStep = Finite.Mean(levels.Zip(levels.Skip(1), (earlier, later) => Math.Abs(later - earlier)));
    }

    public PowerSpectrum Spectrum { get; }

    /// <summary>The median over blocks of 2 s.</summary>
    public double Skewness { get; }

    public double SlopeSkewness { get; }

    public double Sd { get; }

    public double Kurtosis { get; }

    /// <summary>From the 10th to the 90th percentile of the blocks' log SD.</summary>
    public double LevelSpread { get; }

    /// <summary>The mean change in log SD from one block to the next.</summary>
    public double LevelStep { get; }

    /// <summary>Upright, at one rate and in one band whatever the device, so that shapes compare.</summary>
    public static Signal Prepare(Signal ppg, bool isInverted)
    {
        Signal wave = ppg.Resample(RateHz).BandPass(PowerSpectrum.LowestHz, PowerSpectrum.HighestHz);
        return isInverted ? wave.Map(value => -value) : wave;
    }
}
