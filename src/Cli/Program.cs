using System.Runtime.InteropServices;
using TlTransient.Cli;

WiderBuild.HandOver(args);

// The first signal lets the command tidy up; a second ends the process at once.
using var interrupted = new CancellationTokenSource();
void Interrupt(PosixSignalContext signal)
{
    signal.Cancel = !interrupted.IsCancellationRequested;
    interrupted.Cancel();
}
using var control = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);

return App.Run(args, Terminal.OfProcess(interrupted.Token));
