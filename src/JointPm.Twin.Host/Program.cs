using JointPm.Twin.Host.Commands;
using JointPm.Twin.Host.Output;

return await Cli.Run(
    args,
    new Terminal(Console.OpenStandardOutput(), Console.Error, Interactive: !Console.IsErrorRedirected)
);
