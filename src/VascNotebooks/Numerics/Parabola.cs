namespace VascNotebooks.Numerics;

internal static class Parabola
{
    /// <summary>Where the parabola through three neighbouring samples turns, in samples from the middle one, within ±1.</summary>
    public static double VertexOffset(double before, double middle, double after)
    {
        double curvature = before - 2 * middle + after;
        return Math.Abs(curvature) > 0 ? Math.Clamp(0.5 * (before - after) / curvature, -1, 1) : 0;
    }
}
