using BenchmarkDotNet.Running;
using VascNotebooks.Benchmarks;

switch (args)
{
    case ["peers"]:
        return PeerComparison.Run();
    case ["processes", .. var command] when command.Length > 0:
        return ProcessMeasurements.Run(command);
    default:
        BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args);
        return 0;
}
