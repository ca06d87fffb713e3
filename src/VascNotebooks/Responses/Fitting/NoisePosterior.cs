using System.Runtime.CompilerServices;
using VascNotebooks.Numerics;

namespace VascNotebooks.Responses.Fitting;

/// <summary>
/// The noise that could have left a fit's residual. A fit absorbs most of any slow noise, so its residual is much smaller than the noise.
/// The restricted likelihood (REML) allows for that. Autoregressions are drawn from it by Metropolis steps, and not only its maximum,
/// because a short window holds few independent swings and leaves the noise's size and colour uncertain.
/// </summary>
internal sealed class NoisePosterior
{
    private const int MostLags = 6;
    private const int ValuesPerLag = 5;
    private const int BurnInSweeps = 40;
    private const double MostPartial = 0.9995;
    private const double Nudge = 1e-5;

    // White noise of this share of the residual's RMS is added to it. Without it, the steps stall on noise that is perfectly smooth.
    private const double Roughness = 0.01;

    // The likelihood cannot rule out huge noise that happens to look just like a response. The prior does: past this multiple of the
    // residual's RMS, it falls off as a normal curve in the logarithm of the noise's SD.
    private const double UsualExcess = 2;
    private const double LogExcessSd = 0.4;

    private readonly FitGrid grid;
    private readonly SeededRandom random;

    // The directions in which the fit could move, then the residual.
    private readonly double[][] columns, whitened;
    private readonly double[] energies, angles, strides;
    private readonly int freedom;
    private readonly double residualRms;
    private State current;

    public NoisePosterior(FitGrid grid, double[] point, double[] weights, SeededRandom random)
    {
        (this.grid, this.random) = (grid, random);
        double[] fitted = grid.Predict(point, weights), residual = [.. grid.Data];
        Projection.Add(residual, -1, fitted);
        residualRms = Math.Sqrt(Projection.Dot(residual, residual) / grid.Count);
        columns = [.. Tangents(point, weights, fitted), Array.ConvertAll(residual, value => random.Normal(value, Roughness * residualRms))];
        (whitened, energies) = (Array.ConvertAll(columns, _ => new double[grid.Count]), new double[columns.Length]);
        freedom = Math.Max(grid.Count - columns.Length + 1, 1);
        angles = new double[Math.Clamp(freedom / ValuesPerLag, 1, MostLags)];
        strides = Array.ConvertAll(angles, _ => 0.5);
        current = Judge();
        for (int sweep = 0; sweep < 2 * BurnInSweeps; sweep++)
        {
            Sweep(adapt: true);
            TypicalCorrelation += sweep >= BurnInSweeps ? Math.Tanh(angles[0]) / BurnInSweeps : 0;
        }
    }

    /// <summary>The mean correlation between neighbouring values.</summary>
    public double TypicalCorrelation { get; }

    /// <summary>One series of noise, of a size and colour that are themselves drawn.</summary>
    public double[] Draw()
    {
        Sweep(adapt: false);
        double chiSquare = 0;
        for (int i = 0; i < freedom; i++)
            chiSquare += Math.Pow(random.Normal(), 2);
        return current.Colour.Draw(Math.Sqrt(current.Squares / chiSquare), random);
    }

    /// <summary>For each of some series of noise alone, the sum of squares that a fit would explain, after the grid's filter.</summary>
    public double[] DrawExplained(int draws)
    {
        double[][] directions = Array.ConvertAll(columns[..^1], grid.Filtered);
        var sizes = new double[directions.Length];
        Projection.Orthogonalise(directions, sizes);
        return [.. Enumerable.Range(0, draws).Select(_ => grid.Filtered(Draw())).Select(drawn => Enumerable
            .Range(grid.TrendTerms, directions.Length - grid.TrendTerms)
            .Sum(j => Math.Pow(Projection.Remove(drawn, directions[j], sizes[j]), 2) * sizes[j]))];
    }

    // Orthonormal columns that span the changes the fit could make to its output.
    private double[][] Tangents(double[] point, double[] weights, double[] fitted)
    {
        double[][] tangents = [.. grid.Terms(point), .. point.Select((value, j) =>
        {
            double[] moved = [.. point];
            moved[j] = value + Nudge;
            double[] change = grid.Predict(moved, weights);
            Projection.Add(change, -1, fitted);
            return change;
        })];
        var sizes = new double[tangents.Length];
        Projection.Orthogonalise(tangents, sizes);
        return [.. tangents.Zip(sizes, (column, size) => (column, size)).Where(tangent => tangent.size > 0)
            .Select(tangent => Array.ConvertAll(tangent.column, value => value / Math.Sqrt(tangent.size)))];
    }

    private void Sweep(bool adapt)
    {
        for (int lag = 0; lag < angles.Length; lag++)
        {
            double before = angles[lag];
            angles[lag] += random.Normal(0, strides[lag]);
            State? proposed = Math.Abs(Math.Tanh(angles[lag])) < MostPartial ? Judge() : null;
            bool accepted = proposed is { LogDensity: < double.PositiveInfinity }
                && Math.Log(random.Uniform()) < proposed.LogDensity - current.LogDensity;
            (current, angles[lag]) = accepted ? (proposed!, angles[lag]) : (current, before);
            if (adapt)
                strides[lag] *= accepted ? 1.15 : 0.9;
        }
    }

    // The prior is uniform on each partial autocorrelation, which is the tanh of its angle.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private State Judge()
    {
        double[] partials = Array.ConvertAll(angles, Math.Tanh);
        var colour = new Autoregression(partials, grid.RunLengths);
        for (int j = 0; j < columns.Length; j++)
            colour.Whiten(columns[j], whitened[j]);
        Projection.Orthogonalise(whitened, energies);
        double deviance = colour.LogDeterminant() + freedom * Math.Log(energies[^1]);
        for (int j = 0; j < energies.Length - 1; j++)
            deviance += Math.Log(energies[j]);
        foreach (double partial in partials)
            deviance -= 2 * Math.Log(1 - partial * partial);
        double excess = Math.Max(Math.Log(Math.Sqrt(energies[^1] / freedom) / (UsualExcess * residualRms)), 0) / LogExcessSd;
        return new State(colour, -(deviance + excess * excess) / 2, energies[^1]);
    }

    /// <param name="Squares">Of the whitened residual.</param>
    private sealed record State(Autoregression Colour, double LogDensity, double Squares);
}
