namespace VascNotebooks.Simulation;

/// <summary>The truth behind a simulated ECG, pressure and PPG.</summary>
public sealed record CardiovascularSimulationOptions
{
    public double DurationS { get; init; } = 60;

    public double RateHz { get; init; } = 1000;

    public double HeartRateBpm { get; init; } = 70;

    /// <summary>The SD of the R–R interval as a share of its mean. 0 gives a fixed rhythm.</summary>
    public double HeartRateVariability { get; init; } = 0.04;

    /// <summary>Resting stiffness, per PPG unit. The default makes the PPG pulse about 1 high.</summary>
    public double Beta { get; init; } = 0.4;

    /// <summary>Viscosity, in mmHg·s per PPG unit.</summary>
    public double Eta { get; init; } = 0.6;

    /// <summary>Inertia, in mmHg·s² per PPG unit.</summary>
    public double Mu { get; init; } = 0.003;

    /// <summary>
    /// β at a time, as a multiple of <see cref="Beta"/>. Heart rate and pressure rise a little with it. Left out, β is constant.
    /// </summary>
    public Func<double, double>? BetaFactorAt { get; init; }

    /// <summary>How late the PPG is recorded, as by a monitor.</summary>
    public double PpgDelayS { get; init; }

    public bool InvertEcg { get; init; }

    public double EcgNoiseMv { get; init; } = 0.01;

    public double PressureNoiseMmHg { get; init; } = 0.2;

    /// <summary>The SD of the PPG's white noise as a share of its resting pulse.</summary>
    public double PpgNoise { get; init; } = 0.002;

    public int Seed { get; init; } = 1;
}
