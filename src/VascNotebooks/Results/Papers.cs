namespace VascNotebooks.Results;

/// <summary>The five papers whose methods the kit implements.</summary>
internal static class Papers
{
    public static readonly Citation Matsubara2018 = new(
        "Matsubara et al.", 2018,
        "Quantitative evaluation of pain during electrocutaneous stimulation using a log-linearized peripheral arterial viscoelastic model",
        "Scientific Reports, doi 10.1038/s41598-018-21223-1");

    public static readonly Citation Wang2020 = new(
        "Wang et al.", 2020,
        "Noninvasive measurement of time-varying arterial wall elastance using a single-frequency vibration approach",
        "Sensors");

    public static readonly Citation DiRienzo2022 = new(
        "Di Rienzo et al.", 2022,
        "Multi-site pulse transit times, beat-to-beat blood pressure, and isovolumic contraction time at rest and under stressors",
        "IEEE Journal of Biomedical and Health Informatics, doi 10.1109/JBHI.2021.3101976");

    public static readonly Citation Udhayakumar2023 = new(
        "Udhayakumar et al.", 2023,
        "Measurement of stress-induced sympathetic nervous activity using multi-wavelength PPG",
        "Royal Society Open Science, doi 10.1098/rsos.221382");

    public static readonly Citation Xu2024 = new(
        "Xu et al.", 2024,
        "Noninvasive characterization of peripheral sympathetic activation across sensory stimuli using a peripheral arterial " +
            "stiffness index",
        "Frontiers in Physiology, doi 10.3389/fphys.2023.1294239");
}
