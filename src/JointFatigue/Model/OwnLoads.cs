namespace JointFatigue.Model;

/// <summary>
/// Channels that only some rings have, numbered on from the duty's. In an event that has them they take the place of the duty's
/// channels, and in every other event they are zero. Neighbouring rings that hold the same instance share its reading.
/// </summary>
/// <param name="channels">How many.</param>
/// <param name="of">Their history in an event, with the event's number of steps; null where the duty's channels act.</param>
internal sealed class OwnLoads(int channels, Func<LoadEvent, LoadHistory?> of)
{
    public int Channels => channels;

    public LoadHistory? In(LoadEvent loadEvent) => of(loadEvent);
}
