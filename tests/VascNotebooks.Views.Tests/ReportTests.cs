using VascNotebooks.Signals;
using VascNotebooks.Tables;

namespace VascNotebooks.Views.Tests;

public class ReportTests
{
    [Fact]
    public void Users_text_stays_text()
    {
        const string Name = "</script><img src=x onerror=alert(1)>";
        var recording = new Recording(new Signal([1, 2], 1, Name, Name))
        {
            Name = Name,
            Events = [new Marker(Name, 0, 1)],
            Warnings = [Name],
        };

        var html = Report.ToHtml(recording);

        Assert.DoesNotContain("<img", html);
        Assert.DoesNotContain("u003cimg", html);
        Assert.Contains("&lt;img", html);
    }

    [Theory]
    [InlineData(20.73456, "", "20.73")]
    [InlineData(0.0123456, "", "0.0123")]
    [InlineData(123456.7, "", "123457")]
    [InlineData(1234.5678, "time_s", "1234.568")]
    [InlineData(3.21e-7, "p", "3.21e-7")]
    [InlineData(double.NaN, "", "–")]
    public void Numbers_are_rounded_for_reading(double value, string name, string expected) =>
        Assert.Equal(expected, Readable.Value(value, name));

    [Fact]
    public void A_long_table_shows_both_ends_and_says_what_it_hides()
    {
        var html = Report.ToHtml(new Table(Column.Of("n", Enumerable.Range(1, 1000).Select(n => (double)n))));

        Assert.Matches(">1<.*984 more rows.*>1000<", html);
    }

    [Fact]
    public void A_frame_keeps_types_and_missing_cells()
    {
        var table = new Table(
            Column.Of("beta", [1.5, double.NaN]), Column.Of("accepted", [true, false]), Column.Of("reason", [null, "flat"]));

        var frame = table.ToFrame();

        Assert.Equal([typeof(double), typeof(bool), typeof(string)], frame.ColumnTypes);
        Assert.Equal(1, frame.GetColumn<double>("beta").ValueCount);
        Assert.All(table.Columns, column => Assert.Equal(column.Texts().ToArray(), frame.ToTable()[column.Name].Texts().ToArray()));
    }
}
