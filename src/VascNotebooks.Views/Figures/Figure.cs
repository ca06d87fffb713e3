using System.Collections.Immutable;
using Plotly.NET;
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

    public string Title { get; init; }

    public string Data { get; init; }

    public ImmutableArray<Panel> Panels { get; init; }

    /// <summary>Panels fill rows of this many. In a single column, panels with the same x label share one axis.</summary>
    public int Columns { get; init; } = 1;

    /// <summary>The height of a row of panels. Left out, it follows from their number.</summary>
    public int? RowHeightPx { get; init; }

    public Figure Titled(string title) => this with { Title = title };

    public Figure InColumns(int columns) => this with { Columns = columns };

    /// <summary>The Plotly.NET chart, to restyle or combine.</summary>
    public GenericChart ToChart() => new ChartBuilder(this).Build();

    public override string ToString() => $"{Title} ({Data})";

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
