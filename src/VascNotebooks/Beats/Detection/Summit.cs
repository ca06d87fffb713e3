using VascNotebooks.Numerics;

namespace VascNotebooks.Beats.Detection;

/// <summary>A turning point between samples.</summary>
internal readonly record struct Summit(double Index, double Value)
{
    /// <summary>The top of the parabola through a sample and its neighbours; the sample itself if it is not the highest.</summary>
    public static Summit Through(int index, double before, double here, double after)
    {
        double offset = here >= before && here >= after ? Parabola.VertexOffset(before, here, after) : 0;
        return new Summit(index + offset, here + offset * (after - before) / 4);
    }

    /// <param name="sign">−1 for a trough.</param>
    public static Summit At(ReadOnlySpan<double> wave, int index, int sign)
    {
        if (index == 0 || index == wave.Length - 1)
            return new Summit(index, wave[index]);
        Summit summit = Through(index, sign * wave[index - 1], sign * wave[index], sign * wave[index + 1]);
        return summit with { Value = sign * summit.Value };
    }
}
