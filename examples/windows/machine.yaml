# Two pumps whose sensors send separate records. From step 2000 to 2400, the one in the north draws more current than its flow explains.
#
#   java examples/windows/Simulate.java machine > machine.csv
#   undercurrent filter --config examples/windows/machine.yaml machine.csv --plot machine.html > machine.jsonl
input:
  series: sensor
  tags: [site]
  value: value
groups:
  - {name: pump, by: [site], values: [flow, current, pressure, temperature], every: 1s}
series:
  - {match: "pump*", model: auto-joint}
