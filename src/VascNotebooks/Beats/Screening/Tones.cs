using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;

namespace VascNotebooks.Beats.Screening;

/// <summary>
/// Finds steady tones, such as mains hum or a stimulator's sine current. A heartbeat's spectrum is a comb of like lines, and a tone's
/// line stands alone. Spectra are costly, so they are taken only where the signal never comes to rest.
/// </summary>
internal static class Tones
{
    // A block is restless if no half period of the lowest tone in it stays within this share of the range of it and the one before.
    private const double BlockS = 1, CalmShare = 0.11;
    private const int LeastRestlessBlocks = 2, RangeBlocks = 6;

    // A piece reaches this far past the restless blocks, so that it holds the tone's start and end.
    private const double PieceS = 8, MarginS = 1.8, ContextS = 1.5;

    // A line is this many times higher than all else within the reach, apart from its own skirt and the slow waves.
    private const double Prominence = 3, ReachHz = 5.5, SkirtHz = 0.6, SlowWavesShare = 0.6;
    private const double LeastRangeShare = 0.01;
    private const int MostTones = 8;

    /// <summary>The tones in a run: for each piece that has any, their frequencies and their sum at each of its samples.</summary>
    public static List<(SampleRun Piece, List<double> TonesHz, double[] Sum)> Find(Signal signal, SampleRun run, double rateHz,
        double lowestHz)
    {
        (List<double> TonesHz, double[] Sum) Fit(SampleRun piece, List<double> knownHz)
        {
            // A switch near the piece's end shows only with what lies beyond.
            int context = (int)(ContextS * rateHz), start = Math.Max(piece.Start - context, run.Start);
            double[] rest = signal.Span[start..Math.Min(piece.End + context, run.End)].ToArray();
            knownHz.ForEach(hz => ToneFit.Subtract(rest, hz / rateHz, rateHz));
            List<double> tonesHz = [.. knownHz];
            while (tonesHz.Count < MostTones && StrongestHz(rest, rateHz, lowestHz) is { } toneHz)
            {
                ToneFit.Subtract(rest, toneHz / rateHz, rateHz);
                tonesHz.Add(toneHz);
            }

            return (tonesHz, tonesHz.Count == 0 ? []
                : [.. Enumerable.Range(piece.Start, piece.Length).Select(i => signal[i] - rest[i - start])]);
        }

        List<SampleRun> pieces = RestlessPieces(signal.Span, run, rateHz, lowestHz);
        var fits = pieces.ConvertAll(piece => Fit(piece, []));

        // A tone that reaches just into a piece is too brief there to show in its spectrum.
        List<double> OfNeighbours(int k) =>
            k > 0 && pieces[k - 1].End == pieces[k].Start && fits[k - 1].TonesHz.Count > 0 ? fits[k - 1].TonesHz
            : k + 1 < pieces.Count && pieces[k + 1].Start == pieces[k].End ? fits[k + 1].TonesHz : [];
        return [.. fits.Select((fit, k) => fit.TonesHz.Count == 0 && OfNeighbours(k) is [_, ..] knownHz ? Fit(pieces[k], knownHz) : fit)
            .Zip(pieces, (fit, piece) => (piece, fit.TonesHz, fit.Sum))
            .Where(found => found.TonesHz.Count > 0)];
    }

    // The parts of a run that may hold a tone, in pieces over which its frequency is steady.
    private static List<SampleRun> RestlessPieces(ReadOnlySpan<double> samples, SampleRun run, double rateHz, double lowestHz)
    {
        var pieces = new List<SampleRun>();
        int block = (int)(BlockS * rateHz), calm = (int)Math.Ceiling(rateHz / lowestHz / 2) + 1, margin = (int)(MarginS * rateHz);
        int blocks = lowestHz < rateHz / 2 ? run.Length / block : 0;
        var stretches = new List<(int Start, int End)>();
        double range = 0;
        for (int k = 0, restless = 0; k < blocks; k++)
        {
            ReadOnlySpan<double> own = samples.Slice(run.Start + k * block, block);
            ReadOnlySpan<double> both = samples[(run.Start + Math.Max(k - 1, 0) * block)..(run.Start + (k + 1) * block)];

            // Reading every sample is most of the cost, so a block may pass by an earlier one's range.
            bool isCalm = k % RangeBlocks > 0 && !IsRestless(own, calm, range);
            restless = isCalm || !IsRestless(own, calm, range = Extremes.Of(both).Range) ? 0 : restless + 1;
            if (restless < Math.Min(LeastRestlessBlocks, blocks))
                continue;
            int start = Math.Max(run.Start + (k + 1 - restless) * block - margin, run.Start);
            int end = Math.Min(run.Start + (k + 1) * block + margin, run.End);
            if (stretches.Count > 0 && start <= stretches[^1].End)
                stretches[^1] = (stretches[^1].Start, end);
            else
                stretches.Add((start, end));
        }

        foreach ((int start, int end) in stretches)
        {
            long count = Math.Max(1, (long)((end - start) / (PieceS * rateHz)));
            int Cut(long k) => start + (int)(k * (end - start) / count);
            for (long k = 0; k < count; k++)
                pieces.Add(new SampleRun(Cut(k), Cut(k + 1) - Cut(k)));
        }

        return pieces;
    }

    private static bool IsRestless(ReadOnlySpan<double> block, int calm, double range)
    {
        for (int start = 0; start + calm <= block.Length; start += Math.Max(calm / 2, 1))
        {
            if (Extremes.Of(block.Slice(start, calm)).Range <= CalmShare * range)
                return false;
        }

        return true;
    }

    private static double? StrongestHz(double[] piece, double rateHz, double lowestHz)
    {
        double[] amplitudes = Amplitudes(piece);
        double binHz = rateHz / (2 * (amplitudes.Length - 1)), height = LeastRangeShare * Extremes.Of(piece).Range;
        int reach = (int)(ReachHz / binHz), slow = (int)(SlowWavesShare * lowestHz / binHz), best = -1;
        int skirt = (int)Math.Ceiling(Math.Max(SkirtHz, 2 * rateHz / piece.Length) / binHz);
        bool StandsAlone(int line)
        {
            for (int k = Math.Max(line - reach, slow); k <= Math.Min(line + reach, amplitudes.Length - 1); k++)
            {
                if (Math.Abs(k - line) > skirt ? Prominence * amplitudes[k] > amplitudes[line] : amplitudes[k] > amplitudes[line])
                    return false;
            }

            return true;
        }

        for (int k = (int)(lowestHz / binHz); k < amplitudes.Length; k++)
        {
            if (amplitudes[k] > height && StandsAlone(k))
                (best, height) = (k, amplitudes[k]);
        }

        return best < 0 ? null : binHz * (best + (best == amplitudes.Length - 1 ? 0
            : Parabola.VertexOffset(Math.Log(amplitudes[best - 1]), Math.Log(amplitudes[best]), Math.Log(amplitudes[best + 1]))));
    }

    // Through a Hann window, from 0 Hz to half the sampling rate.
    private static double[] Amplitudes(double[] piece)
    {
        var bins = new Complex[BitOperations.RoundUpToPowerOf2((uint)piece.Length)];
        double mean = piece.Average();
        Complex turn = Complex.FromPolarCoordinates(1, Math.Tau / piece.Length), phase = 1;
        for (int i = 0; i < piece.Length; i++, phase *= turn)
            bins[i] = (piece[i] - mean) * (1 - phase.Real);
        Fourier.Forward(bins, FourierOptions.NoScaling);
        var amplitudes = new double[bins.Length / 2 + 1];
        for (int k = 0; k < amplitudes.Length; k++)
            amplitudes[k] = 2 * Math.Sqrt(bins[k].MagnitudeSquared()) / piece.Length;
        return amplitudes;
    }
}
