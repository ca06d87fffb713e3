namespace VascNotebooks.Results;

/// <summary>The five papers whose methods the kit implements.</summary>
internal static class Papers
{
    public static readonly Citation Matsubara2018 = new("Matsubara et al.", 2018, "Scientific Reports");
    public static readonly Citation Wang2020 = new("Wang et al.", 2020, "Sensors");
    public static readonly Citation DiRienzo2022 =
        new("Di Rienzo et al.", 2022, "IEEE Journal of Biomedical and Health Informatics, doi 10.1109/JBHI.2021.3101976");
    public static readonly Citation Udhayakumar2023 =
        new("Udhayakumar et al.", 2023, "Royal Society Open Science, doi 10.1098/rsos.221382");
    public static readonly Citation Xu2024 = new("Xu et al.", 2024, "Frontiers in Physiology, doi 10.3389/fphys.2023.1294239");
}
