using System.Numerics;

namespace VascNotebooks.Beats.Detection;

/// <summary>
/// Tells a lamp's flicker or a pump from a pulse. A heart varies its rate or its stroke, and a pulse has overtones, so many beats of it
/// are never one sine of fixed size and frequency.
/// </summary>
internal static class SteadySine
{
    private const int Beats = 24, LeastBeats = 10;

    // As shares of the sine: how far single cycles scatter about it, and the size of its first overtone.
    private const double MostScatter = 0.1, MostOvertone = 0.08;

    // Only a rhythm this even is worth the fit: the distance of a beat from its place on a line, in periods.
    private const double MostStray = 0.2;

    /// <summary>Whether each beat is a cycle of such a sine.</summary>
    public static bool[] In(List<Candidate> beats, double[] slope)
    {
        var isSine = new bool[beats.Count];
        int groups = beats.Count < LeastBeats ? 0 : Math.Max(beats.Count / Beats, 1);
        for (long group = 0; group < groups; group++)
        {
            Range members = (int)(group * beats.Count / groups)..(int)((group + 1) * beats.Count / groups);
            isSine.AsSpan(members).Fill(Explains(beats[members], slope));
        }

        return isSine;
    }

    private static bool Explains(List<Candidate> beats, double[] slope)
    {
        double[] places = [.. beats.Select(beat => (double)beat.Index)];
        (double first, double period) = MathNet.Numerics.Fit.Line([.. places.Select((_, k) => (double)k)], places);
        if (beats[0].Run != beats[^1].Run || places.Where((place, k) => Math.Abs(place - first - k * period) > MostStray * period).Any())
            return false;
        Complex Harmonic(int number, int cycle)
        {
            Complex sum = 0;
            double start = first + cycle * period, end = start + period;
            for (int i = Math.Max((int)Math.Round(start), beats[0].Index); i <= Math.Min((int)Math.Round(end), beats[^1].Index); i++)
            {
                double share = Math.Min(i + 0.5, end) - Math.Max(i - 0.5, start);
                sum += Complex.FromPolarCoordinates(share * slope[i], Math.Tau * number * (i - first) / period);
            }

            return sum;
        }

        int[] cycles = [.. Enumerable.Range(1, beats.Count - 3)];
        if (Harmonic(2, 1).Magnitude > 4 * MostOvertone * Harmonic(1, 1).Magnitude)
            return false;
        Complex[] sines = Array.ConvertAll(cycles, cycle => Harmonic(1, cycle));
        Complex sine = sines.Aggregate(Complex.Add) / cycles.Length;
        Complex overtone = cycles.Select(cycle => Harmonic(2, cycle)).Aggregate(Complex.Add) / cycles.Length;
        return overtone.Magnitude < MostOvertone * sine.Magnitude
            && Math.Sqrt(sines.Average(one => Math.Pow((one - sine).Magnitude, 2))) < MostScatter * sine.Magnitude;
    }
}
