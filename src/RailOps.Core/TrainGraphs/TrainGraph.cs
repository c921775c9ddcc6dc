namespace RailOps;
internal static class TrainGraph { public static string Draw(Scenario s, Plan p) => ""; }
