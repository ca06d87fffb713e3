namespace VascNotebooks;

/// <summary>Bad input or wrong usage. The message quotes the value and gives the remedy, and is fit to show to a user as it is.</summary>
public sealed class InputException : Exception
{
    public InputException(string message) : base(message) { }

    public InputException(string message, Exception innerException) : base(message, innerException) { }

    public override string? StackTrace => HidesStackTrace ? "" : base.StackTrace;

    /// <summary>Set by a notebook host, which prints whatever a cell throws in full and offers no other way to shorten it.</summary>
    internal static bool HidesStackTrace { get; set; }

    public override string ToString() => HidesStackTrace ? Message : base.ToString();

    internal static double ThrowUnlessPositive(double value, string what) =>
        double.IsFinite(value) && value > 0 ? value : throw new InputException(Invariant($"{what} must be above 0, but is {value}."));

    internal static double ThrowUnlessBetween(double value, double least, double most, string what) =>
        value >= least && value <= most
            ? value
            : throw new InputException(Invariant($"{what} must be from {least} to {most}, but is {value}."));
}
