using System.Text;
using VascNotebooks.Cli;

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
return Shell.Run(args, Console.Out, Console.Error, isTerminal: !Console.IsErrorRedirected);
