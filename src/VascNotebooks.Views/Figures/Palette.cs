using System.Collections.Immutable;
using System.Globalization;

namespace VascNotebooks.Views;

/// <summary>Okabe and Ito's colour-blind safe colours, and what each stands for across the kit.</summary>
public static class Palette
{
    public const string Blue = "#0072B2";
    public const string Vermilion = "#D55E00";
    public const string Green = "#009E73";
    public const string Orange = "#E69F00";
    public const string Purple = "#CC79A7";
    public const string Sky = "#56B4E9";
    public const string Black = "#222222";
    public const string Grey = "#8C8C8C";

    public const string Ecg = Black;
    public const string Pressure = Vermilion;
    public const string Ppg = Green;
    public const string Scg = Purple;
    public const string Measured = Blue;
    public const string Fitted = Vermilion;
    public const string Truth = Black;
    public const string Rejected = Grey;
    public const string Stimulus = Orange;

    private static readonly ImmutableArray<string> Order = [Blue, Vermilion, Green, Purple, Orange, Sky, Black, Grey];

    /// <summary>The colour of the n-th of several series, from 0.</summary>
    public static string At(int index) => Order[index % Order.Length];

    /// <summary>The first colour that a legend does not use yet. Once all are taken, they repeat.</summary>
    internal static string NextFree(IReadOnlyCollection<string> taken) =>
        Order.FirstOrDefault(colour => !taken.Contains(colour), At(taken.Count));

    internal static string Translucent(string colour, double opacity)
    {
        if (colour is not ['#', _, _, _, _, _, _] || !int.TryParse(colour.AsSpan(1), NumberStyles.HexNumber, null, out int rgb))
            throw new InputException($"A colour is written as #RRGGBB, but this one is '{colour}'. Palette has ready ones.");
        return Invariant($"rgba({rgb >> 16},{(rgb >> 8) & 255},{rgb & 255},{opacity})");
    }
}
