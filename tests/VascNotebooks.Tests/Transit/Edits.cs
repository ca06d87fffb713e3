using VascNotebooks.Signals;

namespace VascNotebooks.Tests.Transit;

internal static class Edits
{
    /// <param name="change">From a sample's time and value to its new value.</param>
    public static Recording Edit(this Recording recording, string channel, Func<double, double, double> change) =>
        new(recording.Signals.Select(signal => signal.Name != channel ? signal : new Signal(
            signal.Samples.Select((value, i) => change(signal.TimeAt(i), value)), signal.RateHz, signal.Name, signal.Unit, signal.StartS)));

    public static Recording Without(this Recording recording, params string[] channels) =>
        new(recording.Signals.Where(signal => !channels.Contains(signal.Name)));
}
