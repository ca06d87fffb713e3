using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace VascNotebooks.Responses.Fitting;

/// <summary>
/// The denominator D(s) as a state-space system. State j is the input through <c>(s/ω)^j · D(0)/D(s)</c>, where ω is the poles' geometric
/// mean, so the response of any numerator is a weighted sum of the states.
/// </summary>
internal readonly struct Dynamics
{
    public const int MostPoles = 4;
    private readonly Matrix4 matrix;

    /// <summary>
    /// From the logarithms of Routh's γ, where <c>D₀ = 1, D₁ = s + γ₁, Dₖ = s·Dₖ₋₁ + γₖ·Dₖ₋₂</c>. Positive γ give every stable polynomial
    /// once and no other, so a search passes smoothly between real, repeated and complex poles.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Dynamics(ReadOnlySpan<double> logGammas)
    {
        Order = logGammas.Length;
        Span<double> a = stackalloc double[MostPoles + 1], lastRow = stackalloc double[MostPoles];
        Expand(logGammas, a);
        Frequency = Math.Pow(a[0], 1.0 / Order);
        double power = 1;
        for (int j = Order - 1; j >= 0; j--, power *= Frequency)
            lastRow[j] = -a[j] / power;

        Vector256<double> last = Unit(Order - 1);
        Span<Vector256<double>> columns = stackalloc Vector256<double>[MostPoles];
        for (int j = 0; j < Order; j++)
            columns[j] = Unit(j - 1) * Frequency + last * lastRow[j];
        matrix = new Matrix4(columns[0], columns[1], columns[2], columns[3]);
        ImpulseKick = last * Frequency;
    }

    /// <summary>What a unit step adds to the state's distance from its resting value.</summary>
    public static Vector256<double> StepKick => -Unit(0);

    /// <summary>The state just after a unit impulse.</summary>
    public Vector256<double> ImpulseKick { get; }

    public int Order { get; }

    /// <summary>ω, in rad/s.</summary>
    public double Frequency { get; }

    /// <summary>Writes D's coefficients, lowest power first, into five zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Expand(ReadOnlySpan<double> logGammas, Span<double> coefficients)
    {
        Span<double> older = stackalloc double[MostPoles + 1];
        older[0] = coefficients[0] = 1;
        for (int k = 0; k < logGammas.Length; k++)
        {
            double gamma = Math.Exp(logGammas[k]);
            for (int j = k + 1; j >= 0; j--)
                (older[j], coefficients[j]) = (coefficients[j], (j > 0 ? coefficients[j - 1] : 0) + gamma * older[j]);
        }
    }

    /// <summary>What carries an undriven state this far ahead.</summary>
    public Matrix4 Advance(double seconds) => matrix.Exp(seconds);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Unit(int index) =>
        Vector256.Equals(Vector256<double>.Indices, Vector256.Create((double)index)) & Vector256<double>.One;
}
