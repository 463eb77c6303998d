# The hedge ratio of a pair of stocks that trade at different moments. The simulated one moves from 1.5 to 1.7.
#
#   java examples/windows/Simulate.java hedge > hedge.csv
#   undercurrent filter --config examples/windows/hedge.yaml hedge.csv --plot hedge.html > hedge.jsonl
input:
  series: symbol
  value: price
groups:
  # Both prices as of the end of each minute.
  - {name: pair, values: [AAA], inputs: [BBB], every: 1m, maxAge: 10m}
series:
  - match: pair
    model:
      type: equations
      initial: ratio ~ normal(1, 1)
      transition: ratio' ~ normal(ratio, 0.0005)
      observation: AAA ~ normal(ratio * BBB, 0.2)
    filter: kalman
