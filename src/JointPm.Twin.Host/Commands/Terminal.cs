namespace JointPm.Twin.Host;

/// <summary>Where a command's results and messages go.</summary>
/// <param name="Interactive">Whether a person is watching the messages, so that progress may redraw one line.</param>
internal sealed record Terminal(Stream Output, TextWriter Messages, bool Interactive = false)
{
    private readonly Lock _lock = new();
    private long _shownAt = Environment.TickCount64;
    private int _width;

    /// <summary>Users' text may hold escape sequences, which a terminal would obey.</summary>
    public static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) && letter != '\n' ? ' ' : letter));

    /// <summary>A result that is one line.</summary>
    public void Print(string line) => Output.Write(System.Text.Encoding.UTF8.GetBytes($"{Printable(line)}\n"));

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
            if (Environment.TickCount64 - _shownAt >= (Interactive ? 100 : 1000))
            {
                Messages.Write(Interactive ? $"\r{message.PadRight(_width)}" : $"{message}\n");
                (_shownAt, _width) = (Environment.TickCount64, Interactive ? Math.Max(_width, message.Length) : 0);
            }
        }
    }

    public void ClearProgress()
    {
        Messages.Write(_width > 0 ? $"\r{new string(' ', _width)}\r" : "");
        _width = 0;
    }
}
