namespace VascNotebooks.Devices;

public enum DeviceProtocol
{
    /// <summary>A line of text for each sample, as Arduino's serial plotter reads.</summary>
    Lines,
    Bitalino,

    /// <summary>ProtoCentral's MAX86150 breakout.</summary>
    Max86150,

    /// <summary>ProtoCentral's HealthyPi 4.</summary>
    Healthypi4,

    /// <summary>ProtoCentral's HealthyPi 5.</summary>
    Healthypi5,

    /// <summary>ProtoCentral's ADS1292R breakout.</summary>
    Ads1292r,
}

/// <summary>The unit of a clock field in text lines.</summary>
public enum ClockUnit
{
    /// <summary>Microseconds, as from <c>micros()</c>.</summary>
    Us,

    /// <summary>Milliseconds, as from <c>millis()</c>.</summary>
    Ms,

    /// <summary>Seconds.</summary>
    S,
}
