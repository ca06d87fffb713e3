using System.Globalization;
using VascNotebooks.Tables;

namespace VascNotebooks.Simulation;

/// <summary>
/// What a sensor or a lab does to a signal. Each says what <see cref="SensorFault.Value"/> means, and where it acts by default.
/// </summary>
public enum SensorFaultKind
{
    /// <summary>A causal first-order high-pass at this corner in Hz, as in an AC-coupled sensor. PPGs.</summary>
    HighPass,

    /// <summary>A ceiling at this share of the typical beat's height. PPGs.</summary>
    Clip,

    /// <summary>The gain is multiplied by this. PPGs.</summary>
    Gain,

    /// <summary>The gain follows the pulse with this time constant in seconds, to keep its height steady. PPGs.</summary>
    AutoGain,

    /// <summary>A sine of this frequency in Hz: mains hum, or a stimulator's current. The ECG.</summary>
    Hum,

    /// <summary>This many of a stimulator's spikes a second. The ECG.</summary>
    Spikes,

    /// <summary>A finger cuff holds two levels for a beat each, at this interval in seconds. The pressure.</summary>
    Calibration,

    /// <summary>The channel's clock runs fast by this many parts per million. The pressure.</summary>
    Drift,

    /// <summary>The channel is this many seconds late. The pressure.</summary>
    Delay,
}

/// <summary>One link of a <see cref="SensorChain"/>.</summary>
public sealed record SensorFault(SensorFaultKind Kind, double Value)
{
    /// <summary>Left out, every channel that this kind of fault usually meets.</summary>
    public string? Channel { get; init; }

    /// <summary>When the fault sets in. A high-pass, a drift and a delay hold throughout.</summary>
    public double FromS { get; init; } = double.NegativeInfinity;

    public double ToS { get; init; } = double.PositiveInfinity;

    /// <summary>The height of spikes or the amplitude of hum, as a multiple of the channel's own typical beat.</summary>
    public double Size { get; init; } = 1;

    /// <summary>Of a spike.</summary>
    public double WidthMs { get; init; } = 2;

    /// <summary>Reads the form that <c>--sensor</c> takes: <c>spikes=5,size=10,width=4,from=15,to=35,channel=II</c>.</summary>
    public static SensorFault Parse(string text)
    {
        InputException Refusal(string problem) =>
            new($"--sensor '{text}' {problem}. Write it as high-pass=0.5 or spikes=5,size=10,from=15,to=35.");
        double Number(string value) =>
            double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
                ? number
                : throw Refusal($"has '{value}' where a number with a decimal point belongs");
        string[][] settings = [.. text.Split(',').Select(setting => setting.Split('=', 2, StringSplitOptions.TrimEntries))];
        SensorFaultKind[] kinds = Enum.GetValues<SensorFaultKind>();
        int kind = Array.FindIndex(kinds, known => Summary.Spell(known).Equals(settings[0][0], StringComparison.OrdinalIgnoreCase));
        if (kind < 0)
            throw Refusal($"names no fault. Choose one of {string.Join(", ", kinds.Select(known => Summary.Spell(known)))}");
        if (Array.Find(settings, setting => setting.Length < 2) is { } bare)
            throw Refusal($"has '{bare[0]}' without a value");
        return settings.Skip(1).Aggregate(new SensorFault(kinds[kind], Number(settings[0][1])), (fault, setting) =>
            setting[0].ToUpperInvariant() switch
        {
            "CHANNEL" => fault with { Channel = setting[1] },
            "FROM" => fault with { FromS = Number(setting[1]) },
            "TO" => fault with { ToS = Number(setting[1]) },
            "SIZE" => fault with { Size = Number(setting[1]) },
            "WIDTH" => fault with { WidthMs = Number(setting[1]) },
            _ => throw Refusal($"has the setting '{setting[0]}', which is none of channel, from, to, size and width"),
        }).Validated();
    }

    internal SensorFault Validated()
    {
        (double least, double most, string meaning) = Kind switch
        {
            SensorFaultKind.HighPass => (0.001, 5, "corner in Hz"),
            SensorFaultKind.Clip => (0.05, 2, "share of the beat's height"),
            SensorFaultKind.Gain => (0.001, 1000, "factor"),
            SensorFaultKind.AutoGain => (1, 1000, "time constant in seconds"),
            SensorFaultKind.Hum => (0.1, 10_000, "frequency in Hz"),
            SensorFaultKind.Spikes => (0.01, 100, "rate in Hz"),
            SensorFaultKind.Calibration => (4, 10_000, "interval in seconds"),
            SensorFaultKind.Drift => (-10_000, 10_000, "drift in ppm"),
            _ => (-3600.0, 3600.0, "delay in seconds"),
        };
        string name = $"--sensor {Summary.Spell(Kind)}";
        InputException.ThrowUnlessBetween(Value, least, most, $"The {meaning} ({name})");
        InputException.ThrowUnlessBetween(Size, -1000, 1000, $"The size ({name})");
        InputException.ThrowUnlessBetween(WidthMs, 0.01, 10, $"The width in ms ({name})");
        if (Kind is SensorFaultKind.HighPass or SensorFaultKind.Drift or SensorFaultKind.Delay
            && (double.IsFinite(FromS) || double.IsFinite(ToS)))
            throw new InputException($"{name} holds for the whole recording. Leave out from and to.");
        return FromS < ToS ? this
            : throw new InputException(Invariant($"{name} must end after it starts, but runs from {FromS} s to {ToS} s."));
    }
}
