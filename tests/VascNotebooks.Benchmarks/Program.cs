using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using VascNotebooks.Benchmarks;

switch (args)
{
    case ["peers"]:
        return PeerComparison.Run();
    case ["processes", .. var command] when command.Length > 0:
        return ProcessMeasurements.Run(command);
    case ["review", var chromium, .. var command] when command.Length > 0:
        return await ReviewRedraws.RunAsync(chromium, command);
    default:
        // In this process, which spares a build of the whole kit for each class.
        var job = Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance).AsDefault();
        var summaries = BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args, DefaultConfig.Instance.AddJob(job));
        return summaries.SelectMany(summary => summary.Reports).All(report => report.Success) ? 0 : 1;
}
