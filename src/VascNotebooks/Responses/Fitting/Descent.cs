using System.Runtime.CompilerServices;
using VascNotebooks.Numerics;

namespace VascNotebooks.Responses.Fitting;

/// <summary>A point of a <see cref="FitGrid"/>, and its residual sum of squares there.</summary>
internal sealed record Candidate(double[] Point, double Squares)
{
    public double DelayS => Point[^1];

    public double[] At(double delayS) => [.. Point[..^1], delayS];
}

/// <summary>
/// Levenberg–Marquardt on one grid, within bounds. Math.NET's allocates matrices at every step and bends the space near a bound, where
/// the delay often ends up.
/// </summary>
internal sealed class Descent(FitGrid grid)
{
    private const double Nudge = 1e-6;
    private const double LongestStep = 1.5;
    private const double PerfectFit = 1e-24;

    // The sum of the poles' decay rates may reach this many per grid step, and a time constant this many windows.
    private const double FastestDecay = 50;
    private const double SlowestDecay = 1000;

    private readonly int unknowns = grid.Window.Options.Poles + 1;
    private readonly double[][] jacobian = [.. Enumerable.Range(0, grid.Window.Options.Poles + 1).Select(_ => new double[grid.Count])];
    private readonly double[] normal = new double[(Dynamics.MostPoles + 1) * (Dynamics.MostPoles + 1)];
    private readonly double[] gradient = new double[grid.Window.Options.Poles + 1];
    private readonly double delayUnitS = Math.Max(grid.Window.MaximumDelayS / 5, grid.StepS);
    private readonly double logFastest = Math.Log(FastestDecay / grid.StepS);
    private readonly double logSlowest = -Math.Log(SlowestDecay * grid.Window.Signal.DurationS);
    private readonly double logNyquist = Math.Log(Math.PI / grid.StepS);
    private double[] residual = new double[grid.Count], trialResidual = new double[grid.Count];

    public FitGrid Grid => grid;

    public Candidate Score(double[] point)
    {
        double[] inside = [.. point];
        Confine(inside);
        return new Candidate(inside, grid.Evaluate(inside, residual));
    }

    /// <param name="tolerance">Stops when a step gains less than this share of the sum of squares.</param>
    /// <param name="damping">The first step's, relative to the largest curvature. Small for a start close to the optimum.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Candidate Run(double[] start, int mostSteps, double tolerance, bool holdDelay = false, double damping = 1e-3)
    {
        (double[] point, double squares) = Score(start);
        Span<double> trial = stackalloc double[unknowns];
        for (int step = 0, smallGains = 0; step < mostSteps && smallGains < 2 && squares > PerfectFit * grid.TotalSquares; step++)
        {
            double curvature = Linearise(point, holdDelay), trialSquares = double.PositiveInfinity;
            for (; damping < 1e4 && curvature > 0; damping *= 8)
            {
                Step(point, damping * curvature, trial);
                trialSquares = grid.Evaluate(trial, trialResidual);
                if (trialSquares < squares * (1 + tolerance / 100))
                    break;
            }

            if (!(trialSquares < squares))
                break;
            smallGains = squares - trialSquares < tolerance * squares ? smallGains + 1 : 0;
            trial.CopyTo(point);
            (squares, residual, trialResidual, damping) = (trialSquares, trialResidual, residual, Math.Max(damping / 6, 1e-12));
        }

        return new Candidate(point, squares);
    }

    // Fills the normal equations, leaving out each unknown that presses against a bound. Returns their largest diagonal element.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Linearise(double[] point, bool holdDelay)
    {
        double largest = 0;
        for (int j = 0; j < unknowns; j++)
        {
            double value = point[j];
            bool held = holdDelay && j == unknowns - 1;
            if (!held)
            {
                point[j] += Nudge * Unit(j);
                grid.Evaluate(point, jacobian[j]);
                point[j] = value;
                Projection.Add(jacobian[j], -1, residual);
                gradient[j] = Projection.Dot(jacobian[j], residual) / Nudge;
                held = gradient[j] > 0 ? value <= Least(j) : value >= Most(j, point);
            }

            if (held)
            {
                Array.Clear(jacobian[j]);
                gradient[j] = 0;
            }

            for (int i = 0; i <= j; i++)
                normal[j * unknowns + i] = normal[i * unknowns + j] = Projection.Dot(jacobian[j], jacobian[i]) / (Nudge * Nudge);
            largest = Math.Max(largest, normal[j * unknowns + j]);
        }

        return largest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(double[] point, double damping, Span<double> trial)
    {
        Span<double> damped = stackalloc double[normal.Length], uphill = stackalloc double[unknowns];
        normal.CopyTo(damped);
        gradient.CopyTo(uphill);
        for (int j = 0; j < unknowns; j++)
            damped[j * unknowns + j] += damping;
        if (!NormalEquations.TrySolve(damped, uphill))
            uphill.Clear();

        double longest = LongestStep;
        foreach (double move in uphill)
            longest = Math.Max(longest, Math.Abs(move));
        for (int j = 0; j < unknowns; j++)
            trial[j] = point[j] - uphill[j] * Unit(j) * LongestStep / longest;
        Confine(trial);
    }

    private void Confine(Span<double> point)
    {
        for (int j = 0; j < unknowns; j++)
            point[j] = Math.Clamp(point[j], Least(j), Most(j, point));
    }

    private double Unit(int j) => j == unknowns - 1 ? delayUnitS : 1;

    // γ₁ is a rate and the others are squared rates.
    private double Least(int j) => j == unknowns - 1 ? 0 : j == 0 ? logSlowest : 2 * logSlowest;

    // These keep an oscillation from passing for its alias on the grid, and leave room for fast real poles.
    private double Most(int j, ReadOnlySpan<double> point) =>
        j == unknowns - 1 ? grid.Window.MaximumDelayS : j == 0 ? logFastest : 2 * (j == 1 ? Math.Max(logNyquist, point[0]) : logNyquist);
}
