%YAML 1.2
---
schema: https://railtoolkit.org/schema/running-path.json
schema_version: "2024.07"
paths:
  - id: synthetic
    characteristic_sections:
      - {position: 0, speed: 100, resistance: 0}
      - {position: 2000, resistance: 12}
      - {position: 3500, speed: 60}
      - {position: 4000, speed: 100, resistance: -5}
      - {position: 8000, speed: 100}
    points_of_interest:
      - {position: 4000, label: end of the slow section, measure: rear}
      - {position: 7000, label: entry signal, measure: front}
