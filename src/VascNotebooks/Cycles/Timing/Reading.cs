namespace VascNotebooks.Cycles.Timing;

/// <summary>A value of one beat, or the reason why it has none.</summary>
internal readonly record struct Reading(double Value, string? Reason = null)
{
    public static Reading Missing(string reason) => new(double.NaN, reason);
}
