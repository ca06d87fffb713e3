using System.Globalization;

namespace VascNotebooks.Formats.Edf;

/// <summary>Numbers in the eight characters of an EDF field.</summary>
internal static class EdfNumber
{
    public const int Width = 8;

    /// <summary>Plain where that fits, since not every reader takes an exponent.</summary>
    public static string Format(double value) =>
        value.ToString("0.#######", CultureInfo.InvariantCulture) is { Length: <= Width } plain && Parse(plain) == value
            ? plain
            : value.ToString("0.#######E0", CultureInfo.InvariantCulture);

    /// <summary>The nearest number that fits a field and is not below (direction 1) or not above (direction −1) the value.</summary>
    public static double RoundOutward(double value, int direction)
    {
        if (value == 0)
            return 0;
        for (int exponent = (int)Math.Floor(Math.Log10(Math.Abs(value))) - Width; ; exponent++)
        {
            double nearest = Math.Round(value / Math.Pow(10, exponent));
            double Scaled(double digits) => Parse(Invariant($"{digits:0}E{exponent}")) + 0.0;
            double rounded = (Scaled(nearest) - value) * direction >= 0 ? Scaled(nearest) : Scaled(nearest + direction);
            if (Format(rounded) is { Length: <= Width } text && Parse(text) == rounded)
                return rounded;
        }
    }

    private static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
