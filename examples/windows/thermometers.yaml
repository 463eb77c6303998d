# Three thermometers in one room. From step 2000 on, the second drifts by a tenth of a degree an hour.
#
#   java examples/windows/Simulate.java thermometers > thermometers.csv
#   undercurrent filter --config examples/windows/thermometers.yaml thermometers.csv --plot thermometers.html > thermometers.jsonl
input:
  series: sensor
  value: value
groups:
  - {name: room, values: [t1, t2, t3], every: 10s}
series:
  - {match: room, model: auto-joint}
