# A service's rate, 99th percentile and share of errors, from one record for each request. After five hours it stops for ten minutes.
#
#   java examples/windows/Simulate.java requests > requests.csv
#   undercurrent filter --config examples/windows/requests.yaml requests.csv --plot requests.html > requests.jsonl
input:
  series: service
  fields: [latency, status]
windows:
  - {match: "*.latency", every: 30s, take: [count, p99], grace: 5s}
  - {match: "*.status", every: 30s, take: share, atLeast: 500, grace: 5s}
series:
  - model: auto-level
