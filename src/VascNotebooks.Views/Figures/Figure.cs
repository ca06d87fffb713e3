using System.Collections.Immutable;
using Plotly.NET;
using VascNotebooks.Numerics;
using VascNotebooks.Results;
using VascNotebooks.Signals;
using VascNotebooks.Studies;
using VascNotebooks.Tables;

namespace VascNotebooks.Views;

/// <summary>Panels under a title and a line that says which data they show. A notebook displays it as a Plotly.NET chart.</summary>
public sealed record Figure
{
    /// <param name="data">Which data the figure shows. Say so if it is simulated.</param>
    public Figure(string title, string data, params IEnumerable<Panel> panels) => (Title, Data, Panels) = (title, data, [.. panels]);

    /// <param name="source">The recording, study or result shown. Its name is printed, and whether it is simulated.</param>
    public Figure(string title, IReportable source, params IEnumerable<Panel> panels)
        : this(title, DataLabel(source), EditMarks.On(panels, source)) { }

    /// <summary>With no line on its data, unless a panel draws a simulated <see cref="Signal"/>.</summary>
    public Figure(string title, params Panel[] panels) : this(title, "", panels) { }

    /// <inheritdoc cref="Figure(string, Panel[])"/>
    public Figure(string title, IEnumerable<Panel> panels) : this(title, "", panels) { }

    public string Title { get; init; }

    /// <summary>Whatever it is set to, it says so if a panel draws a simulated signal.</summary>
    public string Data
    {
        get => SaysSimulated(field) || !Panels.Any(panel => panel.IsSimulated)
            ? field
            : $"Simulated data{(field.Length > 0 ? ": " : "")}{field}";
        init;
    }

    public ImmutableArray<Panel> Panels { get; init; }

    /// <summary>Panels fill rows of this many. In a single column, panels with the same x label share one axis.</summary>
    public int Columns { get; init; } = 1;

    /// <summary>The height of a row of panels. Left out, it follows from their number.</summary>
    public int? RowHeightPx { get; init; }

    public Figure Titled(string title) => this with { Title = title };

    public Figure InColumns(int columns) => this with { Columns = columns };

    /// <summary>The Plotly.NET chart, to restyle or combine.</summary>
    public GenericChart ToChart() => new ChartBuilder(this).Build();

    /// <summary>Cuts the panels whose x axis is "Time (s)" to the part between two times.</summary>
    public Figure Between(double fromS, double toS)
    {
        Panel[] timed = [.. Panels.Where(panel => panel.XLabel == AxisLabels.Time)];
        if (timed.Length == 0)
            throw new InputException($"The figure '{Title}' has no axis \"{AxisLabels.Time}\" to cut. Plot it whole.");
        double[] ends = [.. timed.SelectMany(panel => panel.Layers).SelectMany(layer => layer.Series.Ends())];
        (fromS, toS) = Shown(fromS, toS, Finite.Min(ends), Finite.Max(ends));
        return this with { Panels = [.. Panels.Select(panel => panel.XLabel == AxisLabels.Time ? panel.Between(fromS, toS) : panel)] };
    }

    /// <summary>Writes <c>.svg</c>, <c>.pdf</c> or <c>.png</c> for print, or the interactive <c>.html</c>.</summary>
    public void Save(string path, FigureOptions? options = null)
    {
        if (options is null && Report.IsPage(path))
            Report.Save(path, this);
        else
            FigureFile.Save(this, path, options ?? new FigureOptions());
    }

    public override string ToString() => Data.Length > 0 ? $"{Title} ({Data})" : Title;

    internal static bool SaysSimulated(string label) => label.Contains("simulat", StringComparison.OrdinalIgnoreCase);

    /// <summary>The span that was asked for, with an open end at the data's own. It must hold some of the data.</summary>
    internal static (double FromS, double ToS) Shown(double fromS, double toS, double firstS, double lastS)
    {
        if (!(fromS < toS))
            throw new InputException(Invariant($"The part to plot must end after it starts, but runs from {fromS} s to {toS} s."));
        return fromS < lastS && toS > firstS
            ? (double.IsFinite(fromS) ? fromS : firstS, double.IsFinite(toS) ? toS : lastS)
            : throw new InputException(Invariant($"There is nothing to plot from {fromS} s to {toS} s.")
                + (firstS <= lastS ? Invariant($" The data run from {firstS:G8} s to {lastS:G8} s.") : ""));
    }

    internal static string DataLabel(IReportable source)
    {
        string name = source switch
        {
            AnalysisResult result => result.Provenance.Source,
            Recording recording => recording.Name,
            Study study => study.Name,
            _ => source.ToString() ?? "",
        };
        return source.IsSimulated ? $"Simulated data: {name}" : $"Data: {name}";
    }
}
