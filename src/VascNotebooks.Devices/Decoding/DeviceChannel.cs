namespace VascNotebooks.Devices;

/// <summary>One value in each of a device's frames.</summary>
public sealed record DeviceChannel(string Name, string Unit = "")
{
    /// <summary>How many samples late the device sends this channel. The recorder moves it back by as many.</summary>
    public int DelaySamples { get; init; }

    /// <summary>False for flags and slow numbers, which are recorded but not drawn live.</summary>
    public bool IsWaveform { get; init; } = true;

    /// <summary>From <c>ABP (mmHg)</c>, or a bare name.</summary>
    internal static DeviceChannel Parse(string heading)
    {
        (string name, string unit) = Formats.Sheets.Units.Split(heading.Trim());
        return new DeviceChannel(name, unit);
    }
}
