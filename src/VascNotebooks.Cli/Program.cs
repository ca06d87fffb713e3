using System.Text;
using VascNotebooks.Cli;

using var profile = new StartupProfile(args.FirstOrDefault());
Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
int status = Shell.Run(args, Console.Out, Console.Error, isTerminal: !Console.IsErrorRedirected);
profile.Keep = status == Shell.Success && !args.Contains("--help");
return status;
