using Plotly.NET;
using Plotly.NET.LayoutObjects;
using Dynamic = DynamicObj.DynamicObj;

namespace VascNotebooks.Views;

/// <summary>Gives each part of a chart the Plotly.NET type that the library's styling functions cast it to.</summary>
internal static class PlotlyObjects
{
    public static T Fill<T>(T target, Props props) where T : Dynamic
    {
        foreach ((string key, object value) in props)
        {
            target.SetProperty(key, value switch
            {
                Props part => Fill(Create(key), part),
                List<Props> parts when key == "shapes" => parts.ConvertAll(part => Fill(new Shape(), part)),
                List<Props> parts => parts.ConvertAll(part => Fill(new Annotation(), part)),
                _ => value,
            });
        }

        return target;
    }

    private static Dynamic Create(string key) => key switch
    {
        "title" => new Title(),
        "font" or "tickfont" => new Font(),
        "margin" => new Margin(),
        "legend" => new Legend(),
        "line" => new Line(),
        "marker" => new Plotly.NET.TraceObjects.Marker(),
        "error_y" => new Plotly.NET.TraceObjects.Error(),
        ['x' or 'y', 'a', 'x', 'i', 's', ..] => new LinearAxis(),
        _ => new Dynamic(),
    };
}
