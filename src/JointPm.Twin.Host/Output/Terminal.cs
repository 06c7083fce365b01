using System.Text;

namespace JointPm.Twin.Host.Output;

/// <summary>Where a command's results and messages go.</summary>
/// <param name="Interactive">Whether a person is watching the messages, so that progress may redraw one line.</param>
internal sealed record Terminal(Stream Output, TextWriter Messages, bool Interactive = false)
{
    // Milliseconds between two showings of progress.
    private const int OnTerminalEvery = 100;
    private const int InLogEvery = 1000;

    private readonly Lock _lock = new();
    private long _shownAt = Environment.TickCount64;
    private int _width;

    /// <summary>Users' text may hold escape sequences, which a terminal would obey.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) && letter != '\n' ? ' ' : letter));

    /// <summary>A result that is one line.</summary>
    public void Print(string line) => Output.Write(Encoding.UTF8.GetBytes($"{Printable(line)}\n"));

    public void Say(string message)
    {
        lock (_lock)
        {
            ClearProgress();
            Messages.WriteLine(Printable(message));
        }
    }

    /// <summary>Shows how things stand: often on a terminal, and now and then in a log.</summary>
    public void Progress(string message)
    {
        lock (_lock)
        {
            if (Environment.TickCount64 - _shownAt < (Interactive ? OnTerminalEvery : InLogEvery))
            {
                return;
            }

            _shownAt = Environment.TickCount64;
            if (Interactive)
            {
                Messages.Write($"\r{message.PadRight(_width)}");
                _width = Math.Max(_width, message.Length);
            }
            else
            {
                Messages.Write($"{message}\n");
            }
        }
    }

    public void ClearProgress()
    {
        Messages.Write(_width > 0 ? $"\r{new string(' ', _width)}\r" : "");
        _width = 0;
    }
}
