using Microsoft.DotNet.Interactive.Formatting;
using VascNotebooks.Results;
using VascNotebooks.Signals;
using VascNotebooks.Tables;
using VascNotebooks.Views;

namespace VascNotebooks.Interactive;

/// <summary>Makes the kit's values, Plotly.NET charts and Deedle frames display themselves.</summary>
internal static class Displays
{
    public static void Register()
    {
        Type[] reported =
        [
            typeof(IReportable), typeof(Signal), typeof(Figure), typeof(Plotly.NET.GenericChart), typeof(Table), typeof(Summary),
            typeof(Provenance),
        ];
        foreach (Type type in reported)
        {
            Formatter.Register(type, (value, writer) => writer.Write(Report.ToHtml(value)), HtmlFormatter.MimeType);
            // Variable explorers ask for plain text, and would otherwise walk every sample.
            Formatter.Register(type, (value, writer) => writer.Write(value.ToString()), PlainTextFormatter.MimeType);
            Formatter.Register(type, (value, writer) => writer.Write(value.ToString()), PlainTextSummaryFormatter.MimeType);
        }

        Formatter.Register(typeof(Deedle.Frame<,>), (frame, writer) => writer.Write(Report.ToHtml(AsTable(frame))), HtmlFormatter.MimeType);
    }

    private static Table AsTable(object frame) => Frames.ToTable((dynamic)frame);
}
