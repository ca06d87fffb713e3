namespace VascNotebooks.Signals;

/// <summary>What a channel measures. Each kind is recognised by its usual names, and is picked by the option of the same name.</summary>
public enum ChannelKind
{
    Ecg,

    /// <summary>Arterial blood pressure.</summary>
    Abp,
    Ppg,

    /// <summary>Seismocardiogram: chest acceleration.</summary>
    Scg,
    Force,
    Displacement,
}
