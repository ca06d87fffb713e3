using VascNotebooks.Tables;

namespace VascNotebooks.Views;

/// <summary>
/// What a result shows below its title, headline values and warnings. Every subclass in this assembly is found by itself.
/// </summary>
internal abstract class ResultView
{
    private static readonly ResultView[] All = Subclasses.CreateAll<ResultView>();

    public abstract string Title { get; }

    public static ResultView? For(IReportable result) => Array.Find(All, view => view.Shows(result));

    public abstract IEnumerable<object> PartsOf(IReportable result);

    /// <summary>What <c>--out</c> draws, and what <c>Plot(fromS, toS)</c> cuts.</summary>
    public abstract Figure? MainFigureOf(IReportable result);

    protected abstract bool Shows(IReportable result);
}

internal abstract class ResultView<T> : ResultView where T : IReportable
{
    public sealed override IEnumerable<object> PartsOf(IReportable result) => Parts((T)result);

    public sealed override Figure? MainFigureOf(IReportable result) => MainFigure((T)result);

    protected sealed override bool Shows(IReportable result) => result is T;

    /// <summary>Anything that <see cref="Report.ToHtml"/> takes: figures, tables, <see cref="CaptionedTable"/>s and paragraphs.</summary>
    protected abstract IEnumerable<object> Parts(T result);

    protected virtual Figure? MainFigure(T result) => Parts(result).OfType<Figure>().FirstOrDefault();
}
