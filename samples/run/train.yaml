%YAML 1.2
---
schema: https://railtoolkit.org/schema/rolling-stock.json
schema_version: "2022.05"
trains:
  - name: Synthetic freight train
    id: freight
    formation: [engine, wagon, wagon, wagon, wagon]
vehicles:
  - id: engine
    name: Synthetic locomotive
    vehicle_type: traction unit
    length: 20
    mass: 80
    speed_limit: 120
    base_resistance: 2.5
    air_resistance: 6
    tractive_effort: [[0, 220000], [30, 180000], [60, 90000], [120, 45000]]
  - id: wagon
    name: Synthetic wagon
    vehicle_type: freight
    length: 15
    mass: 20
    load_limit: 50
    speed_limit: 100
    base_resistance: 1.5
    air_resistance: 4
