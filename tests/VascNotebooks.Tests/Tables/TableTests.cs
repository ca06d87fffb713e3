using System.Text.Json.Nodes;
using VascNotebooks.Tables;

namespace VascNotebooks.Tests.Tables;

public class TableTests
{
    [Fact]
    public void Records_become_typed_columns()
    {
        var table = Table.FromRecords(
            [new { Name = "a", Value = (double?)1.5, Kept = true }, new { Name = "b", Value = (double?)null, Kept = false }]);

        Assert.Equal([ColumnKind.Text, ColumnKind.Number, ColumnKind.Flag], table.Columns.Select(column => column.Kind));
        Assert.Equal(["1.5", null], table["value"].Texts().ToArray());
    }

    [Fact]
    public void Tables_stack_by_column_name()
    {
        var stacked = Table.Concat(
            [new Table(Column.Of("x", [1.0]), Column.Of("y", ["a"])), new Table(Column.Of("z", [true]), Column.Of("x", [2.0]))]);

        Assert.Equal([1.0, 2], stacked["x"].Numbers().ToArray());
        Assert.Equal(["a", null], stacked["y"].Texts().ToArray());
        Assert.Equal([null, "true"], stacked.Where(_ => true)["z"].Texts().ToArray());
    }

    [Fact]
    public void Mistakes_are_named()
    {
        Assert.Contains(
            "'b' has 2 rows", Assert.Throws<InputException>(() => new Table(Column.Of("a", [1.0]), Column.Of("b", [1.0, 2]))).Message);
        Assert.Contains("are: a", Assert.Throws<InputException>(() => new Table(Column.Of("a", [1.0]))["b"]).Message);
        Assert.Contains("row 2 has 'high'", Assert.Throws<InputException>(() => Column.Of("level", ["1", "high"]).Numbers()).Message);
    }

    [Fact]
    public void A_summary_is_JSON_with_null_for_what_is_missing()
    {
        var summary = new Summary
        {
            ["mean"] = 20.7,
            ["sd"] = double.NaN,
            ["kind"] = DateTimeKind.Utc,
            ["ci"] = new[] { 1, double.PositiveInfinity },
            ["rows"] = new Table(Column.Of("name", ["<β>"])),
        };

        var expected = JsonNode.Parse("""{ "mean": 20.7, "sd": null, "kind": "utc", "ci": [1, null], "rows": [{ "name": "<β>" }] }""");
        Assert.True(JsonNode.DeepEquals(expected, JsonNode.Parse(summary.ToJson())), summary.ToJson());
    }
}
