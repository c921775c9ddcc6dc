// In the clone: dotnet pack, then dotnet fsi samples/first-steps.fsx
#r "nuget: RailOps.Sequencing, 1.1.0"

open RailOps
open RailOps.Intervals
open RailOps.Sequencing

let sample name = System.IO.Path.Combine(__SOURCE_DIRECTORY__, name)

// A real passenger timetable (data: CIS JŘ), with synthetic delays and freight trains.
let day = Scenario.Load(sample "closure/real-day-disturbed.json")
printfn "%O" day

for strategy in [ SequencingStrategies.FirstCome; SequencingStrategies.Rolling; SequencingStrategies.Exact ] do
    printfn "%s: %O" strategy.Name (Planner(PlannerOptions(Strategy = strategy)).Plan day)

let relaxed = Planner().Plan(day.WithTolerance("Os", Duration.FromMinutes 15))
printfn "If Os bears 15 minutes: %O\n" relaxed

let brno = IntervalCalculator().Intervals(StationDesign.Load(sample "brno/station.json"))
printfn "%O" (brno.Intervals[0].ToTable())

// Assumed: three trains in ten come late, by 5 minutes on average.
let morning = CapacityOptions(Instant.Parse "05:00", Instant.Parse "09:00")
let delays = DelayOptions(DelayDistribution.Exponential(0.3, Duration.FromMinutes 5), Seed = 1)
printfn "%O" (ExtensiveSimulation(Scenario.Load(sample "closure/real-day.json"), morning, delays).Run(200).ToTable())
