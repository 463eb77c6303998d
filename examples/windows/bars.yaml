# The volatility of a stock, from its trades. The simulated one doubles on the third day.
#
#   java examples/windows/Simulate.java bars > bars.csv
#   undercurrent filter --config examples/windows/bars.yaml bars.csv --plot bars.html > bars.jsonl
input:
  series: symbol
  value: price
  zone: America/New_York
windows:
  # One-minute bars. No return spans a night or a weekend.
  - {every: 1m, take: last, hours: "Mon-Fri 09:30-16:00"}
series:
  - transform: log-return
    model: {type: stochastic-volatility, mu: -15, phi: 0.99, sigma: 0.1}
