namespace VascNotebooks.Views;

internal static class Subclasses
{
    /// <summary>One instance of each concrete subclass in the base class's assembly, so that a new view or verb is one new file.</summary>
    public static T[] CreateAll<T>() => [.. typeof(T).Assembly.GetTypes()
        .Where(type => !type.IsAbstract && type.IsSubclassOf(typeof(T)))
        .Select(type => (T)Activator.CreateInstance(type)!)];
}
