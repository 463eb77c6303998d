kafka: {bootstrap.servers: "${BROKERS:-kafka:9092}"}
topics: {events: events, incidents: incidents}
series:
  - match: "fx.*"
    transform: log-return
    model: {type: stochastic-volatility, mu: -9.54, phi: 0.98, sigma: 0.17, rho: -0.43}
    filter: {type: apf}
    smoothing: {lag: 10}
  - match: "sensor.*"
    outliers: {threshold: 6, resetAfter: 5}
    model: {type: local-level, processSd: 0.1, noiseSd: 0.5, initialMean: 70, initialSd: 3}
