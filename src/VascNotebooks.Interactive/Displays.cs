using System.Reflection;
using Microsoft.DotNet.Interactive.Formatting;
using VascNotebooks.Commands;
using VascNotebooks.Results;
using VascNotebooks.Signals;
using VascNotebooks.Tables;
using VascNotebooks.Views;

namespace VascNotebooks.Interactive;

/// <summary>Makes the kit's values and lists of them, Plotly.NET charts and Deedle frames display themselves.</summary>
internal static class Displays
{
    private static readonly FigureFolder? Figures = FigureFolder.FromEnvironment();

    public static string ToHtml(object value)
    {
        Figures?.SaveFiguresOf(value);
        return Report.ToHtml(value);
    }

    public static void Register()
    {
        Type[] large =
        [
            typeof(IReportable), typeof(Signal), typeof(Figure), typeof(Panel), typeof(Plotly.NET.GenericChart), typeof(Table),
            typeof(Summary), typeof(Provenance),
        ];
        foreach (Type type in large.Append(typeof(Deedle.IFrame)).Append(new KitValues()))
            Formatter.Register(type, (value, writer) => writer.Write(ToHtml(value)), HtmlFormatter.MimeType);

        // Variable explorers ask for plain text, and would otherwise walk every sample.
        foreach (Type type in large)
        {
            Formatter.Register(type, (value, writer) => writer.Write(value.ToString()), PlainTextFormatter.MimeType);
            Formatter.Register(type, (value, writer) => writer.Write(value.ToString()), PlainTextSummaryFormatter.MimeType);
        }
    }

    /// <summary>The host asks a formatter's type whether it fits a value, so this one stands for all of the kit's.</summary>
    private sealed class KitValues() : TypeDelegator(typeof(KitValues))
    {
        public override bool IsAssignableFrom(Type? c) => c is not null && (Records.IsOne(c) || Records.IsList(c));
    }
}
