using JointFatigue.Engine;

namespace JointFatigue.Studies.Scatter;

/// <summary>
/// What a joint's work needs counted before it can go on. Such work is an iterator that yields its requests and then reads the answers,
/// so that many joints can go in step and the engine gets large batches.
/// </summary>
/// <param name="Rings">Each at its own directions.</param>
/// <param name="Whole">Joints in their vehicles, at every site and angle.</param>
internal sealed record CountRequest(Ring[] Rings, (KeyedJoint Joint, int Sample)[] Whole)
{
    public RingDamage[] Damages { get; private set; } = [];

    public float[] WholeLogDamages { get; private set; } = [];

    public static void Serve(IEnumerable<IEnumerable<CountRequest>> work, Recounter recounter, int threads)
    {
        IEnumerator<CountRequest>[] active = [.. work.Select(steps => steps.GetEnumerator())];
        while (active.Length > 0)
        {
            bool[] goesOn = Workers.Map(active, threads, steps => steps.MoveNext());
            active = [.. active.Where((_, i) => goesOn[i])];
            var requests = Array.ConvertAll(active, steps => steps.Current);
            var damages = recounter.CountDirections(requests.SelectMany(request => request.Rings));
            float[] whole = [.. recounter.LogDamages(requests.SelectMany(request => request.Whole))];
            var (ring, joint) = (0, 0);
            foreach (var request in requests)
            {
                request.Damages = damages[ring..(ring += request.Rings.Length)];
                request.WholeLogDamages = whole[joint..(joint += request.Whole.Length)];
            }
        }
    }
}
