namespace VascNotebooks.Responses.Fitting;

/// <summary>
/// Finds the least-squares model: many starts on block means, a sweep over the delay, then the best few on ever finer grids up to the
/// samples themselves.
/// </summary>
internal sealed class ModelSearch
{
    public const int DelaySteps = 50;
    private const int StartDelays = 8;
    private const int Speeds = 7;
    private const int CoarseBlocks = 150;
    private const int MostCoarseBlocks = 3000;
    private const int Refinement = 8;
    private const int Finalists = 6;

    // A response that rises within this many blocks is searched for again on a finer grid.
    private const double ResolvedBlocks = 2;

    // ln γ at a speed of 1 rad/s: repeated poles, a ringing pair, a slow real pole, a slow pair under a fast pole, and little damping.
    private static readonly double[][] Shapes =
        [[1.1, 1.0, -1.1, -1.6], [0.5, 0.3, -0.5, -0.5], [0.7, 0.2, -3.0, -3.0], [2.0, 2.0, -0.3, -1.5], [-0.5, -1.0, -0.5, 0.0]];

    private readonly FitWindow window;

    public ModelSearch(FitWindow window)
    {
        this.window = window;
        Full = new Descent(new FitGrid(window, 1));
        int blockSize = BlockSizeFrom((int)(CoarseStepS(window) * window.Signal.RateHz + 1e-6));
        Coarse = On(blockSize);
        (Candidate[] optima, Profile) = Explore(Coarse);
        Best = Refine(optima, blockSize);
        int finer = FinerBlockSize(blockSize);
        if (finer < blockSize && RiseTimeS(Best) < ResolvedBlocks * Coarse.Grid.StepS)
        {
            Candidate other = Refine(Explore(On(finer), Best.DelayS).Optima, finer);
            Best = other.Squares < Best.Squares ? other : Best;
        }

        if (window.Options.AsPublished)
            Best = Full.Run(Best.At(Math.Round(Best.DelayS, 3)), mostSteps: 2, tolerance: 1e-5, holdDelay: true, damping: 1e-7);
    }

    public Descent Full { get; }

    public Descent Coarse { get; }

    /// <summary>On the samples themselves.</summary>
    public Candidate Best { get; }

    /// <summary>The best poles on the coarse grid at each of evenly spaced delays.</summary>
    public Candidate[] Profile { get; }

    /// <summary>Local optima from starts spread over the delays, the speeds that the grid can show, and the shapes.</summary>
    public static Candidate[] FromManyStarts(Descent descent, double fromS, double toS, int delays = StartDelays)
    {
        int poles = descent.Grid.Window.Options.Poles;
        double slowest = Math.Log(3 / descent.Grid.Window.ObservedS), fastest = Math.Max(Math.Log(1 / descent.Grid.StepS), slowest);
        var found = new List<Candidate>();
        for (int d = 0; d < delays; d++)
        {
            double delayS = double.Lerp(fromS, toS, (d + 0.5) / delays);
            foreach (double[] shape in Shapes.Take(poles == 1 ? 1 : Shapes.Length))
            {
                Candidate start = Enumerable.Range(0, Speeds)
                    .Select(
                        k => descent.Score(Start(shape, poles, double.Lerp(slowest, fastest, (k + d % 2 * 0.5) / (Speeds - 1)), delayS)))
                    .MinBy(candidate => candidate.Squares)!;
                found.Add(descent.Run(start.Point, mostSteps: 15, tolerance: 1e-3));
            }
        }

        return Distinct(Distinct(found, 2 * Finalists).Select(candidate => descent.Run(candidate.Point, 100, 1e-6)), Finalists);
    }

    /// <summary>
    /// The best poles at evenly spaced delays: up and down again, each fit starting from its neighbour or from an optimum.
    /// </summary>
    public static Candidate[] Sweep(Descent descent, Candidate[] optima)
    {
        FitWindow window = descent.Grid.Window;
        int steps = window.MaximumDelayS > 0 ? DelaySteps : 0;
        var profile = new Candidate[steps + 1];
        Candidate previous = optima[0];
        for (int turn = 0; turn <= 2 * steps; turn++)
        {
            int i = steps - Math.Abs(turn - steps);
            double delayS = window.MaximumDelayS * i / DelaySteps;
            Candidate start = (turn <= steps ? optima.Append(previous) : [previous])
                .Select(candidate => descent.Score(candidate.At(delayS))).MinBy(candidate => candidate.Squares)!;
            Candidate fitted = descent.Run(start.Point, mostSteps: 8, tolerance: 1e-3, holdDelay: true);
            previous = profile[i] = turn > steps && profile[i].Squares <= fitted.Squares ? profile[i] : fitted;
        }

        return profile;
    }

    public static double CoarseStepS(FitWindow window) =>
        Math.Min(window.PresentS / CoarseBlocks, Math.Max(2 * window.MaximumDelayS / DelaySteps, window.ObservedS / CoarseBlocks));

    private static double[] Start(double[] shape, int poles, double logSpeed, double delayS)
    {
        double[] point = [.. shape[..poles], delayS];
        for (int j = 0; j < poles; j++)
            point[j] += j == 0 ? logSpeed : 2 * logSpeed;
        return point;
    }

    // Optima whose sums of squares and delays both agree are one.
    private static Candidate[] Distinct(IEnumerable<Candidate> candidates, int most)
    {
        var kept = new List<Candidate>();
        foreach (Candidate candidate in candidates.OrderBy(candidate => candidate.Squares))
        {
            if (kept.Count < most && !kept.Exists(other =>
                candidate.Squares <= 1.002 * other.Squares && Math.Abs(candidate.DelayS - other.DelayS) <= 0.01 * other.DelayS))
            {
                kept.Add(candidate);
            }
        }

        return [.. kept];
    }

    private (Candidate[] Optima, Candidate[] Profile) Explore(Descent descent, double? nearS = null)
    {
        double reachS = nearS is null ? window.MaximumDelayS : 2 * Coarse.Grid.StepS;
        double fromS = Math.Max((nearS ?? 0) - reachS, 0), toS = Math.Min((nearS ?? 0) + reachS, window.MaximumDelayS);
        Candidate[] optima = FromManyStarts(descent, fromS, toS, nearS is null ? StartDelays : 2);
        if (nearS is not null)
            return (optima, []);
        Candidate[] profile = Sweep(descent, optima);
        IEnumerable<Candidate> dips = profile
            .Where((here, i) => profile.Take(Math.Max(i - 1, 0)..(i + 2)).All(neighbour => here.Squares <= neighbour.Squares))
            .OrderBy(dip => dip.Squares).Take(Finalists);
        return (Distinct(optima.Concat(dips.Select(dip => descent.Run(dip.Point, 100, 1e-6))), Finalists), profile);
    }

    // The finalists race on the finest grid that is still cheap, and only the winner meets a long window's own samples.
    private Candidate Refine(Candidate[] finalists, int blockSize)
    {
        int finer = FinerBlockSize(blockSize);
        Descent descent = On(finer);
        Candidate[] raced = Distinct(finalists.Select(candidate => Polish(descent, candidate, blockSize, 20, 1e-5)), 2);
        Candidate winner =
            raced.Select(candidate => descent.Run(candidate.Point, 150, 1e-8, damping: 1e-7)).MinBy(candidate => candidate.Squares)!;
        return finer == 1 ? winner : Polish(Full, winner, finer, Full.Grid.Count > MostCoarseBlocks ? 5 : 50, 1e-5);
    }

    // With as many zeros as poles the response jumps, and the sum of squares is a staircase in the delay that no gradient can descend.
    private Candidate Polish(Descent descent, Candidate candidate, int formerBlockSize, int mostSteps, double tolerance)
    {
        int reach = window.Options.Zeros == window.Options.Poles ? 2 * formerBlockSize / descent.Grid.BlockSize : 0;
        double[] start = reach == 0 ? candidate.Point : Enumerable.Range(-reach, 2 * reach + 1)
            .Select(shift => descent.Score(candidate.At(candidate.DelayS + shift * descent.Grid.StepS)))
            .MinBy(shifted => shifted.Squares)!.Point;
        return descent.Run(start, mostSteps, tolerance, damping: 1e-7);
    }

    private int FinerBlockSize(int blockSize) => BlockSizeFrom(blockSize / Refinement);

    private int BlockSizeFrom(int wanted) => Math.Max(Math.Max(wanted, window.Signal.Length / MostCoarseBlocks), 1);

    private double RiseTimeS(Candidate best) => Full.Grid.Model(best.Point, Full.Grid.Weights(best.Point)).Peak(window.ObservedS).RiseS;

    private Descent On(int blockSize) => blockSize == 1 ? Full : new Descent(new FitGrid(window, blockSize));
}
