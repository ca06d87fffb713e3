namespace VascNotebooks.Devices;

/// <summary>A byte stream to a device, with the computer's clock. A virtual device keeps a clock of its own.</summary>
internal interface IPort : IDisposable
{
    const int ChunkBytes = 4096;

    /// <summary>The longest that <see cref="Read"/> and <see cref="Pause"/> take.</summary>
    const double PollS = 0.02;

    double NowS { get; }

    /// <summary>False if the name can never lead to the same device again once it has hung up.</summary>
    bool CanReturn { get; }

    /// <exception cref="InputException">Names the cause and the remedy.</exception>
    void Open();

    void Close();

    /// <param name="chunk">Of <see cref="ChunkBytes"/>.</param>
    /// <returns>The number of bytes; 0 if none came in time.</returns>
    /// <exception cref="HangUpException"/>
    int Read(byte[] chunk);

    /// <exception cref="HangUpException"/>
    void Write(byte command);

    void Pause();
}

/// <summary>The device has gone from the port.</summary>
/// <param name="isEndOfData">A virtual device has played all that it had.</param>
internal sealed class HangUpException(Exception? cause = null, bool isEndOfData = false) : Exception("The device hung up.", cause)
{
    public bool IsEndOfData => isEndOfData;
}
