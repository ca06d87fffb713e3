using VascNotebooks.Results;
using VascNotebooks.Signals;
using VascNotebooks.Stiffness;

namespace VascNotebooks.Tests.Results;

public class ProvenanceTests
{
    [Fact]
    public void The_hash_follows_the_values_their_timing_and_their_corrections_but_not_the_name()
    {
        static string Hash(Signal signal) => Provenance.Of(signal.Name, new BetaOptions(), signal).InputHash;
        var signal = new Signal([1, 2, 3], 10, "ECG");
        Signal[] different =
        [
            signal, new([1, 2, 4], 10), new([1, 2, 3], 20), signal.Shift(1), new Recording(signal).Correct(Correction.AddBeat(0.1))["ECG"],
        ];

        Assert.Equal(Hash(signal), Hash(signal.Rename("II")));
        Assert.Distinct(different.Select(Hash));
    }

    [Fact]
    public void Settings_are_the_options_under_snake_case_keys() =>
        Assert.Equal(0.8, Provenance.Of("x", new BetaOptions { MinimumR2 = 0.8 }).Settings["minimum_r2"]);
}
