namespace RailOps.Sequencing;

/// <summary>The order that a dispatcher names.</summary>
internal sealed class GivenOrder : ISequencingStrategy
{
    private readonly int[] _trains;

    public GivenOrder(Scenario scenario, string[] ids)
    {
        ProblemList problems = new();
        Dictionary<string, int> listed = problems.RequireUniqueNames("order", "", ids);
        foreach ((string id, int position) in listed)
        {
            if (!scenario.TrainIndexes.ContainsKey(id))
                problems.Add($"order[{position}]", UserText.Unknown("train", id, scenario.Trains.Select(train => train.Id)));
        }

        string[] missing = [.. scenario.Trains.Select(train => train.Id).Where(id => !listed.ContainsKey(id))];
        if (missing.Length > 0)
            problems.Add("order", $"It lacks {UserText.Shorten(string.Join(", ", missing), 200)}. List every train once.");
        problems.ThrowIfAny();
        _trains = [.. ids.Select(id => scenario.TrainIndexes[id])];
    }

    public string Name => "given";

    public void Solve(SequencingTask task) => task.Offer(_trains);
}
