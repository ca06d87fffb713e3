using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace VascNotebooks.Interactive;

/// <summary>Lets the kit's libraries load inside the kernel's process.</summary>
internal static class Dependencies
{
    // The kernel brings older copies of these, and a process can hold only one. Ours run on them.
    private static readonly string[] Bundled = ["FSharp.Core", "System.IO.Ports", "System.CommandLine"];

    [ThreadStatic]
    private static bool isRedirecting;

    public static void Install()
    {
        // Beside the vasc tool, its manifest says where everything is. As a package, the kernel's own NuGet support does.
        string tool = Path.Combine(Path.GetDirectoryName(typeof(Dependencies).Assembly.Location)!, "VascNotebooks.Cli.dll");
        AssemblyDependencyResolver? resolver = File.Exists(tool) ? new AssemblyDependencyResolver(tool) : null;
        AssemblyLoadContext.Default.Resolving += (context, name) => Bundled.Contains(name.Name) ? Redirect(context, name.Name!)
            : resolver?.ResolveAssemblyToPath(name) is { } path ? context.LoadFromAssemblyPath(path)
            : null;
        AssemblyLoadContext.Default.ResolvingUnmanagedDll += (_, name) =>
            resolver?.ResolveUnmanagedDllToPath(name) is { } path ? NativeLibrary.Load(path) : IntPtr.Zero;
    }

    private static Assembly? Redirect(AssemblyLoadContext context, string simpleName)
    {
        if (isRedirecting)
            return null;
        isRedirecting = true;
        try
        {
            return context.LoadFromAssemblyName(new AssemblyName(simpleName));
        }
        finally
        {
            isRedirecting = false;
        }
    }
}
