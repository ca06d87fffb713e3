using VascNotebooks.Numerics;

namespace VascNotebooks.Cycles.Timing;

/// <summary>A pairing's delay, followed outwards through the whole recording, as the pulse's speed changes and the clocks drift.</summary>
internal sealed class DelayTrack
{
    private const int BlockBeats = 12, LeastPairs = 4;
    private const double MostScatterS = 0.04, MostMoveS = 0.1;

    // Across a stretch without pulses, the delay goes on at its rate so far, once that has been seen for this long.
    private const double LeastSpanForRateS = 600;

    private readonly double[] timesS, delaysS;
    private readonly bool[] isLost;

    public DelayTrack(Train leading, Train following, Pairing pairing)
    {
        double[][] blocks = [.. leading.TimesS.Chunk(BlockBeats)];
        timesS = Array.ConvertAll(blocks, block => block[block.Length / 2]);
        (delaysS, isLost) = (new double[blocks.Length], new bool[blocks.Length]);
        int anchor = Train.Nearest(timesS, pairing.AtS);
        foreach (int step in (int[])[1, -1])
        {
            (double knownS, double knownAtS) = (pairing.DelayS, pairing.AtS);
            for (int k = anchor; k >= 0 && k < blocks.Length; k += step)
            {
                double rate = Math.Abs(knownAtS - pairing.AtS) > LeastSpanForRateS ? (knownS - pairing.DelayS) / (knownAtS - pairing.AtS)
                    : 0;
                double guessS = knownS + rate * (timesS[k] - knownAtS);
                double[] misses = [.. blocks[k].Select(timeS =>
                    following.TimesS[Train.Nearest(following.TimesS, timeS + guessS)] - timeS - guessS)];
                double[] paired = Array.FindAll(misses, miss => Math.Abs(miss) <= Pairing.MostDeviationS);
                double moveS = Finite.Median(paired);
                bool holds = paired.Length >= LeastPairs && Math.Abs(moveS) <= MostMoveS && Finite.RobustSd(paired) <= MostScatterS;
                delaysS[k] = holds ? guessS + moveS : guessS;
                (knownS, knownAtS) = holds ? (delaysS[k], timesS[k]) : (knownS, knownAtS);
                int present =
                    Train.Nearest(following.TimesS, blocks[k][^1] + guessS) - Train.Nearest(following.TimesS, blocks[k][0] + guessS);
                isLost[k] = !holds && present >= BlockBeats / 2;
            }
        }
    }

    /// <summary>The delay of a beat of the leading channel.</summary>
    public double At(double timeS)
    {
        int k = Train.Nearest(timesS, timeS), other = Math.Clamp(timeS < timesS[k] ? k - 1 : k + 1, 0, timesS.Length - 1);
        return other == k ? delaysS[k] : double.Lerp(delaysS[k], delaysS[other], (timeS - timesS[k]) / (timesS[other] - timesS[k]));
    }

    /// <summary>Whether there are pulses around this beat that do not keep to the delay, so that one of the channels is astray.</summary>
    public bool IsLostAt(double timeS) => isLost[Train.Nearest(timesS, timeS)];

    /// <summary>
    /// For each beat the index of its pulse, or −1. A pulse goes to the beat that predicts it best, which keeps the best of them.
    /// </summary>
    public int[] Assign(double[] beatsS, double[] pulsesS)
    {
        double[] dueS = Array.ConvertAll(beatsS, timeS => timeS + At(timeS));
        var pulses = new int[beatsS.Length];
        Array.Fill(pulses, -1);
        for (int pulse = 0; pulse < pulsesS.Length && beatsS.Length > 0; pulse++)
        {
            int beat = Train.Nearest(dueS, pulsesS[pulse]);
            double toBeat = pulses[beat] < 0 ? Pairing.MostDeviationS : Math.Abs(pulsesS[pulses[beat]] - dueS[beat]);
            if (Math.Abs(pulsesS[pulse] - dueS[beat]) <= toBeat)
                pulses[beat] = pulse;
        }

        return pulses;
    }
}
