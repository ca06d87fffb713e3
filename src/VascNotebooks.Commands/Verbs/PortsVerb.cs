using System.CommandLine;
using VascNotebooks.Devices;
using VascNotebooks.Tables;

namespace VascNotebooks.Commands.Verbs;

internal sealed class PortsVerb : Verb
{
    public override string Name => "ports";

    public override string Description => "List the serial ports that `record` can use.";

    public override Argument<string>? Input => null;

    public override IEnumerable<Option> Options => [];

    public override bool HasFigure => false;

    public override IReportable Run(VerbCall call) => SerialPorts.List();
}
