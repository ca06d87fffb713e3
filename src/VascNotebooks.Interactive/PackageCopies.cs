using System.Collections;
using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.DotNet.Interactive;

namespace VascNotebooks.Interactive;

/// <summary>
/// A package may bring its own copy of a library that the kit uses. The C# compiler would then bind the kit anew,
/// and take the types of earlier variables for other types. The process holds only the first copy, so the compiler is given that one.
/// </summary>
internal static class PackageCopies
{
    private static readonly string[] Plumbing = ["System.", "Microsoft.Bcl.", "FSharp.Core"];

    public static void AddTo(Kernel csharp, string[] libraries)
    {
        // The kernel adds a package's assemblies to its options and to the editor's workspace, and has no public way to either.
        FieldInfo? field = Private(csharp, "_scriptOptions");
        object? seen = field?.GetValue(csharp);
        csharp.AddMiddleware((command, context, next) =>
        {
            if (field?.GetValue(csharp) is { } options && options != seen && ((dynamic)csharp).ScriptState is { } state)
            {
                IEnumerable<MetadataReference> added = ((dynamic)options).MetadataReferences;
                Compilation earlier = state.Script.GetCompilation();
                field.SetValue(csharp, seen = ((dynamic)options).WithReferences(FirstCopies(added, earlier, libraries, context)));
                // Without its own list, the workspace follows the compiler's.
                if (Private(csharp, "_workspace")?.GetValue(csharp) is { } workspace)
                    (Private(workspace, "_packageManagerReferences")?.GetValue(workspace) as IList)?.Clear();
            }

            return next(command, context);
        });
    }

    /// <summary>
    /// The libraries' dependencies that the compiler cannot find beside them, as in a package cache. Left unbound, they would be bound to
    /// the next package's copies.
    /// </summary>
    public static List<Assembly> OutOfSight(Assembly[] libraries)
    {
        static string? FolderOf(Assembly assembly) => Path.GetDirectoryName(assembly.Location);
        string?[] inSight = [FolderOf(libraries[0]), FolderOf(typeof(object).Assembly), FolderOf(typeof(Kernel).Assembly)];
        if (libraries.All(library => inSight.Contains(FolderOf(library))))
            return [];
        List<Assembly> found = [.. libraries];
        for (int i = 0; i < found.Count; i++)
        {
            found.AddRange([.. found[i].GetReferencedAssemblies().Select(LoadIfPresent).OfType<Assembly>()
                .Where(assembly => !inSight.Contains(FolderOf(assembly))).Except(found)]);
        }

        return found[libraries.Length..];
    }

    // A library may name another that it needs only on some systems.
    private static Assembly? LoadIfPresent(AssemblyName name)
    {
        try
        {
            return Assembly.Load(name);
        }
        catch (IOException)
        {
            return null;
        }
    }

    private static FieldInfo? Private(object owner, string name) =>
        owner.GetType().GetField(name, BindingFlags.Instance | BindingFlags.NonPublic);

    // What only the kernel itself depends on may well come in another version.
    private static List<IAssemblySymbol> WithDependencies(Compilation compilation, string[] libraries)
    {
        List<IAssemblySymbol> found = [.. compilation.SourceModule.ReferencedAssemblySymbols.Where(each => libraries.Contains(each.Name))];
        for (int i = 0; i < found.Count; i++)
            found.AddRange([.. found[i].Modules.SelectMany(module => module.ReferencedAssemblySymbols).Except(found)]);
        return found;
    }

    private static List<MetadataReference> FirstCopies(
        IEnumerable<MetadataReference> references, Compilation earlier, string[] libraries, KernelInvocationContext context)
    {
        ILookup<string, IAssemblySymbol> bound = WithDependencies(earlier, libraries).ToLookup(assembly => assembly.Name);
        var kept = new List<MetadataReference>();
        foreach (MetadataReference reference in references)
        {
            if (reference is not PortableExecutableReference { FilePath: { } path }
                || bound[Path.GetFileNameWithoutExtension(path)].FirstOrDefault() is not { } assembly
                || earlier.GetMetadataReference(assembly) is not { } first)
            {
                kept.Add(reference);
                continue;
            }

            // What the compiler found by itself is hidden behind an alias.
            kept.Add(first.Properties.Aliases.IsEmpty ? first : first.WithProperties(MetadataReferenceProperties.Assembly));
            Version? asked = AssemblyName.GetAssemblyName(path).Version;
            if (asked != assembly.Identity.Version && !Plumbing.Any(start => assembly.Name.StartsWith(start, StringComparison.Ordinal)))
                context.Print($"{assembly.Name} {assembly.Identity.Version} is loaded already, and is used in place of {asked}.\n");
        }

        return kept;
    }
}
