using VascNotebooks.Formats;
using VascNotebooks.Numerics;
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
            var count = Math.Max(beta.Beats.Length, peerCount);
            var share = beta.Beats.Count(beat => beat is { R2: >= 0.9, Beta: > 0 }) / count;
            output.WriteLine(
                Invariant($"{name}: {share:P0} of {beta.Beats.Length}, lag {beta.PpgLagS} s, {beta.LagSensitivity:P1} per 10 ms"));
            return (Fitted: share, Accepted: beta.Accepted.Count() / count, Sensitivity: Math.Abs(beta.LagSensitivity));
        }).ToList();

        output.WriteLine(
            Invariant($"{method}: {shares.Average(s => s.Fitted):P2} fit, {shares.Average(s => s.Accepted):P2} also hold a pulse"));
        output.WriteLine(
            Invariant($"{method}: median change of β for 10 ms of lag {Finite.Median(shares.Select(s => s.Sensitivity)):P1}"));
        Assert.Equal(28, shares.Count);
        Assert.InRange(shares.Average(share => share.Fitted), leastShare, 1);
    }
}
