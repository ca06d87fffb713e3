namespace VascNotebooks.Transit.Timing;

/// <summary>The times after the R peak at which every seismocardiogram beat is sampled.</summary>
internal static class ScgGrid
{
    public const double FirstMs = -100, StepMs = 2;
    public const int Length = 201;

    /// <summary>Holds mitral closure, aortic opening and rapid ejection, and ends before the second heart sound at any rate.</summary>
    public static Range Systole => IndexAt(0)..IndexAt(160);

    public static int Steps(double durationMs) => (int)Math.Round(durationMs / StepMs);

    public static int IndexAt(double timeMs) => Steps(timeMs - FirstMs);

    public static double TimeMsAt(double index) => FirstMs + index * StepMs;
}
