using VascNotebooks.Signals;

namespace VascNotebooks.Views;

internal static class AxisLabels
{
    public const string Time = "Time (s)";
    public const string Beta = "β (per PPG unit)";

    public static string Of(Signal signal) => (signal.Name, signal.Unit) switch
    {
        ("beta", "") => Beta,
        ("beta", var unit) => WithUnit("β", unit),
        var (name, unit) => WithUnit(name, unit),
    };

    public static string WithUnit(string name, string unit) => unit.Length > 0 ? $"{name} ({unit})" : name;
}
