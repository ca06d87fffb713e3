using System.Globalization;
using System.Runtime.CompilerServices;

namespace VascNotebooks.Testing;

/// <summary>Every test runs with a decimal comma, so that a number formatted or parsed by the machine's culture shows.</summary>
internal static class DecimalCommaCulture
{
    [ModuleInitializer]
    internal static void Install()
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        culture.NumberFormat.NumberDecimalSeparator = culture.NumberFormat.PercentDecimalSeparator = ",";
        culture.NumberFormat.NumberGroupSeparator = ".";
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = culture;
    }
}
