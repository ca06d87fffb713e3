using VascNotebooks.Formats;
using VascNotebooks.Stiffness;

namespace VascNotebooks.Tests.Stiffness;

public class BetaOnIcuTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(BetaMethod.TwoStep, 0.75)]
    [InlineData(BetaMethod.Direct, 0.84)]
    public void The_model_fits_most_beats_of_real_patients(BetaMethod method, double leastShare)
    {
        var counts = TableFile.Load(Require.SharedData("icu/beat-counts.csv"));
        var shares = counts.Columns[0].Texts().Zip(counts.Columns[1].Numbers(), (name, peerCount) =>
        {
            var beta = Beta.Estimate(RecordingFile.Load(Require.SharedData($"icu/{name}.hea")), new BetaOptions { Method = method });
            var share = beta.Accepted.Count() / Math.Max(beta.Beats.Length, peerCount);
            output.WriteLine(Invariant($"{name}: {share:P0} of {beta.Beats.Length} ({peerCount}), lag {beta.PpgLagS} s, η {Numerics.Finite.Median(beta.Accepted.Select(b => b.Eta)):0.00} {string.Join(";", beta.Beats.CountBy(b=>b.Reason??"").Where(e=>e.Key!="").Select(e=>e.Key[..6]+e.Value))} {string.Join("|", beta.Warnings.Where(w=>!w.StartsWith("The PPG lags")).Select(w=>w[..Math.Min(85,w.Length)]))}"));
            return share;
        }).ToList();

        output.WriteLine(Invariant($"{method}: mean {shares.Average():P1}, median {Numerics.Finite.Median(shares):P1}"));
        Assert.Equal(28, shares.Count);
        Assert.InRange(shares.Average(), leastShare, 1);
    }
}
