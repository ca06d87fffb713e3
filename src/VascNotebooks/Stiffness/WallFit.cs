using System.Numerics.Tensors;
using VascNotebooks.Numerics;

namespace VascNotebooks.Stiffness;

/// <summary>The model <c>Pb = μ·Pl'' + η·Pl' + exp(β·Pl + c)</c> fitted to one beat.</summary>
/// <param name="Failure">Why some values are missing, or null.</param>
internal readonly record struct WallFit(double Beta, double Eta, double Mu, double R2, string? Failure = null)
{
    private const int MostIterations = 40;
    private const double Converged = 1e-7;

    // In one iteration, the exponent β·dPl changes by at most this over the beat.
    private const double LongestStep = 0.5;

    public static WallFit Failed(string reason) => new(double.NaN, double.NaN, double.NaN, double.NaN, reason);

    public static WallFit Of(WallBeat beat, BetaMethod method) => method == BetaMethod.Direct ? Direct(beat) : TwoStep(beat);

    private static WallFit TwoStep(WallBeat beat)
    {
        Span<double> dAcceleration = beat.Scratch(0), dVelocity = beat.Scratch(1), dPressure = beat.Scratch(2);
        TensorPrimitives.Subtract(beat.Acceleration, beat.Acceleration[0], dAcceleration);
        TensorPrimitives.Subtract(beat.Velocity, beat.Velocity[0], dVelocity);
        TensorPrimitives.Subtract(beat.Pressure, beat.Pressure[0], dPressure);
        Span<double> linear = stackalloc double[3];
        if (!TrySolve(dPressure, dAcceleration, dVelocity, beat.Volume, [], linear))
            return Failed(BetaReasons.Undetermined);
        (double mu, double eta) = (linear[0], linear[1]);

        Span<double> elastic = beat.Scratch(0);
        TensorPrimitives.MultiplyAdd<double>(beat.Acceleration, -mu, beat.Pressure, elastic);
        TensorPrimitives.MultiplyAdd<double>(beat.Velocity, -eta, elastic, elastic);
        double elasticAtR = elastic[0], beta = LogSlopeAboveMeanPressure(beat, elastic);
        if (!(elasticAtR > 0 && double.IsFinite(beta)))
            return new WallFit(double.NaN, eta, mu, double.NaN, BetaReasons.ElasticNotPositive);
        SetExponential(beat, beta, beat.Modelled);
        return Completed(beat, beta, eta, mu, elasticAtR, beat.Modelled);
    }

    // Least squares through the origin on ln(S / S(t0)) = β·dPl.
    private static double LogSlopeAboveMeanPressure(WallBeat beat, ReadOnlySpan<double> elastic)
    {
        Span<double> pressure = beat.Pressure, volume = beat.Volume, x = beat.Scratch(1), y = beat.Scratch(2);
        double mean = beat.MeanPressure(), perElasticAtR = 1 / elastic[0];
        int count = 0;
        for (int i = 0; i < pressure.Length; i++)
        {
            if (pressure[i] > mean)
                (x[count], y[count++]) = (volume[i], elastic[i] * perElasticAtR);
        }

        TensorPrimitives.Log<double>(y[..count], y);
        return TensorPrimitives.Dot<double>(x[..count], y[..count]) / TensorPrimitives.SumOfSquares<double>(x[..count]);
    }

    // Gauss–Newton. With E = exp(β·dPl), the pressure is linear in Pl'', Pl', E and E·dPl, and the last two give β's next step.
    private static WallFit Direct(WallBeat beat)
    {
        Span<double> exponential = beat.Scratch(1), tangent = beat.Scratch(2), linear = stackalloc double[4];
        double volumeRange = WallBeat.Range(beat.Volume), beta = 0;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            SetExponential(beat, beta, exponential);
            TensorPrimitives.Multiply<double>(exponential, beat.Volume, tangent);
            if (!TrySolve(beat.Pressure, beat.Acceleration, beat.Velocity, exponential, tangent, linear))
                break;
            if (!(linear[2] > 0))
                return Failed(BetaReasons.ElasticNotPositive);
            double step = linear[3] / linear[2] * volumeRange;
            if (Math.Abs(step) < Converged)
                return Completed(beat, beta, eta: linear[1], mu: linear[0], elasticAtR: linear[2], exponential);
            beta += Math.Clamp(step, -LongestStep, LongestStep) / volumeRange;
        }

        return Failed(BetaReasons.Undetermined);
    }

    private static void SetExponential(WallBeat beat, double beta, Span<double> exponential)
    {
        TensorPrimitives.Multiply(beat.Volume, beta, exponential);
        TensorPrimitives.Exp<double>(exponential, exponential);
    }

    private static WallFit Completed(WallBeat beat, double beta, double eta, double mu, double elasticAtR, ReadOnlySpan<double> exponential)
    {
        Span<double> modelled = beat.Modelled;
        TensorPrimitives.Multiply(exponential, elasticAtR, modelled);
        TensorPrimitives.MultiplyAdd<double>(beat.Velocity, eta, modelled, modelled);
        TensorPrimitives.MultiplyAdd<double>(beat.Acceleration, mu, modelled, modelled);
        return new WallFit(beta, eta, mu, beat.R2());
    }

    // Regresses y on three columns, or on four if there are four coefficients.
    private static bool TrySolve(
        ReadOnlySpan<double> y, ReadOnlySpan<double> x0, ReadOnlySpan<double> x1, ReadOnlySpan<double> x2, ReadOnlySpan<double> x3,
        Span<double> coefficients)
    {
        int n = coefficients.Length;
        Span<double> gram = stackalloc double[n * n];
        for (int row = 0; row < n; row++)
        {
            ReadOnlySpan<double> x = row switch { 0 => x0, 1 => x1, 2 => x2, _ => x3 };
            coefficients[row] = TensorPrimitives.Dot(x, y);
            for (int column = 0; column <= row; column++)
                gram[row * n + column] = TensorPrimitives.Dot(x, column switch { 0 => x0, 1 => x1, 2 => x2, _ => x3 });
        }

        return NormalEquations.TrySolve(gram, coefficients);
    }
}
