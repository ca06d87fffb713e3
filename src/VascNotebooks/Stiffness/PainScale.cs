namespace VascNotebooks.Stiffness;

/// <summary>Equation 7 of Matsubara et al. (2018). Its parameters come from a fit to your own study: there is no default scale.</summary>
public sealed record PainScale(double A, double B)
{
    public double A { get; } = InputException.ThrowUnlessPositive(A, "The pain scale's a");

    public double B { get; } = InputException.ThrowUnlessPositive(B, "The pain scale's b");

    /// <summary><c>20 / (1 + exp(a·(βn − 1)^−b))</c>, from 0 to 10. It is 0 for βn ≤ 1, and NaN for NaN.</summary>
    public double Enrs(double betaN) => Sigmoid.Rating.At(betaN, A, B);
}
