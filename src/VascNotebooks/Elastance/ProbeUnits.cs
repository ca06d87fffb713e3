using System.Globalization;
using System.Text.RegularExpressions;
using VascNotebooks.Signals;

namespace VascNotebooks.Elastance;

/// <summary>Converts the probe's channels to dynes and centimetres. A unit is never guessed.</summary>
internal static partial class ProbeUnits
{
    public const double DynesPerGramForce = 980.665, MillimetresPerCm = 10;

    private static readonly (string[] Names, double Size)[] Forces =
    [
        (["gf", "g", "gram", "gram-force", "grams-force", "gram force", "gmf", "gw"], DynesPerGramForce),
        (["N", "newton"], 1e5), (["mN", "millinewton"], 100), (["cN"], 1000), (["uN"], 0.1), (["dyn", "dyne"], 1), (["kdyn"], 1000),
        (["kgf", "kg"], 1000 * DynesPerGramForce), (["lbf"], 444_822.16152605),
    ];

    private static readonly (string[] Names, double Size)[] Lengths =
    [
        (["mm", "millimetre", "millimeter"], 0.1), (["um", "micron", "micrometre", "micrometer"], 1e-4),
        (["cm", "centimetre", "centimeter"], 1), (["m", "metre", "meter"], 100), (["nm"], 1e-7), (["in", "inch", "inches"], 2.54),
    ];

    public static Signal ToDynes(Signal force, string? unit) => Convert(force, unit, Forces, "force", "dyn");

    public static Signal ToCentimetres(Signal displacement, string? unit) => Convert(displacement, unit, Lengths, "displacement", "cm");

    private static Signal Convert(Signal signal, string? given, (string[] Names, double Size)[] known, string quantity, string target)
    {
        string unit = (given ?? StatedUnit(signal, known)).Trim(), usual = known[0].Names[0];
        Match calibration = Calibration().Match(unit);
        double gain = calibration.Success ? double.Parse(calibration.Groups["gain"].Value, CultureInfo.InvariantCulture) : 1;
        string name = (calibration.Success ? calibration.Groups["unit"].Value : unit).Replace('µ', 'u').Replace('μ', 'u');
        double scale = gain * Array.Find(known, entry => entry.Names.Any(spelling => IsSpelled(name, spelling))).Size;
        if (double.IsNormal(scale))
            return signal.Map(value => value * scale, target);
        string problem = unit.Length == 0 ? "has no unit" : $"has the unit '{unit}', which is not a known unit of {quantity}";
        throw new InputException(
            $"The {quantity} channel '{signal.Name}' {problem}. Give --{quantity}-unit as one of " +
            $"{string.Join(", ", known.Select(entry => entry.Names[0]))}, or as a calibration such as \"2.5 {usual}/V\".");
    }

    /// <summary>The channel's unit, or one that ends its name, as in <c>force_gf</c>. There, "in" may mean input and is ignored.</summary>
    private static string StatedUnit(Signal signal, (string[] Names, double Size)[] known) =>
        signal.Unit.Length == 0 && signal.Name.Split('_', ' ', '/') is [_, .., var last]
        && !IsSpelled(last, "in") && known.Any(entry => entry.Names.Any(spelling => IsSpelled(last, spelling)))
            ? last
            : signal.Unit;

    // Only words take a plural: "ms" is not metres.
    private static bool IsSpelled(string name, string spelling) =>
        name.Equals(spelling, StringComparison.OrdinalIgnoreCase)
        || (spelling.Length > 3 && name.Equals(spelling + "s", StringComparison.OrdinalIgnoreCase));

    [GeneratedRegex(@"^(?<gain>-?[0-9]*\.?[0-9]+([eE][-+]?[0-9]+)?) *(?<unit>\p{L}+)( */ *(V|mV|count))?$", RegexOptions.NonBacktracking)]
    private static partial Regex Calibration();
}
