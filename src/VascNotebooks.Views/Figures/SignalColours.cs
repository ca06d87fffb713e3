using VascNotebooks.Signals;

namespace VascNotebooks.Views;

internal static class SignalColours
{
    private static readonly (ChannelKind Kind, string Colour)[] ByKind =
        [(ChannelKind.Ecg, Palette.Ecg), (ChannelKind.Abp, Palette.Pressure),
            (ChannelKind.Ppg, Palette.Ppg), (ChannelKind.Scg, Palette.Scg)];

    public static string Of(Signal signal) =>
        ByKind.FirstOrDefault(entry => ChannelNames.IsOfKind(signal.Name, entry.Kind)).Colour ?? Palette.Measured;
}
