using Microsoft.ML;
using Microsoft.ML.Data;

namespace VascNotebooks.Learning.Fitting;

/// <summary>
/// Training rows as ML.NET reads them. Its own <c>LoadFromEnumerable</c> emits code, which a file-based app forbids.
/// </summary>
internal sealed class Examples : IDataView
{
    public const string Weight = "Weight";
    private readonly float[][] rows;
    private readonly bool[] labels;
    private readonly float[] weights;

    public Examples(float[][] rows, bool[] labels, float[] weights)
    {
        (this.rows, this.labels, this.weights) = (rows, labels, weights);
        var columns = new DataViewSchema.Builder();
        columns.AddColumn("Features", new VectorDataViewType(NumberDataViewType.Single, rows[0].Length));
        columns.AddColumn("Label", BooleanDataViewType.Instance);
        columns.AddColumn(Weight, NumberDataViewType.Single);
        Schema = columns.ToSchema();
    }

    public bool CanShuffle => false;

    public DataViewSchema Schema { get; }

    public long? GetRowCount() => rows.Length;

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) => new Cursor(this);

    public DataViewRowCursor[] GetRowCursorSet(IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand = null) =>
        [new Cursor(this)];

    private sealed class Cursor(Examples examples) : DataViewRowCursor
    {
        private int row = -1;

        public override long Position => row;

        public override long Batch => 0;

        public override DataViewSchema Schema => examples.Schema;

        public override bool MoveNext() => ++row < examples.rows.Length;

        public override bool IsColumnActive(DataViewSchema.Column column) => true;

        public override ValueGetter<DataViewRowId> GetIdGetter() => (ref id) => id = new DataViewRowId((ulong)row, 0);

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) => (ValueGetter<TValue>)(column.Index switch
        {
            0 => (Delegate)new ValueGetter<VBuffer<float>>(
                (ref features) => new VBuffer<float>(examples.rows[row].Length, examples.rows[row]).CopyTo(ref features)),
            1 => new ValueGetter<bool>((ref label) => label = examples.labels[row]),
            _ => new ValueGetter<float>((ref weight) => weight = examples.weights[row]),
        });
    }
}
