namespace VascNotebooks.Formats.Binary;

/// <summary>
/// Evenly spaced frames, records or samples from <paramref name="First"/> up to, but not including, <paramref name="End"/>.
/// </summary>
internal readonly record struct FrameRange(long First, long End)
{
    public long Count => End - First;

    /// <summary>Those of <paramref name="total"/> frames that overlap the span to load.</summary>
    public static FrameRange Of(LoadOptions options, double framesPerS, long total)
    {
        long first = (long)Math.Clamp(Math.Floor(options.FromS * framesPerS), 0, total);
        return new FrameRange(first, Math.Max(first, (long)Math.Clamp(Math.Ceiling(options.ToS * framesPerS), 0, total)));
    }
}
