topics: {events: events, incidents: incidents}
# Ticks come ten times a second, so even a rare false alarm would soon bury the staged incidents. Only the series that have one raise events.
series:
  - match: "fx.*"
    transform: log-return
    model: {type: stochastic-volatility, mu: -9.54, phi: 0.98, sigma: 0.17, rho: -0.43}
    filter: {type: apf}
    smoothing: {lag: 10}
    events: none
    expected: true
  - match: "index.*"
    transform: log-return
    model: {type: stochastic-volatility, mu: -9.54, phi: 0.98, sigma: 0.17, rho: -0.43}
    filter: {type: cgomsm, regimes: 5}
    smoothing: {lag: 10}
    events: none
    expected: true
  - match: "sensor.*"
    outliers: {threshold: 6, resetAfter: 5}
    model: {type: local-level, processSd: 0.1, noiseSd: 0.5, initialMean: 70, initialSd: 3}
    filter: {type: sir}
    smoothing: {lag: 10}
    events: none
    expected: true
  - match: "web.*"
    model: {type: poisson-counts, mu: 3, phi: 0.97, sigma: 0.08}
    filter: {type: apf}
    smoothing: {lag: 10}
    events: none
    expected: true
  - match: "shop.*"
    # The usual 30 ticks are 3 seconds here, too short to see an incident on the page.
    events: {holdOff: 20s}
    filter: kalman
    model:
      type: structural
      processSd: 0.1
      noiseSd: 3
      degreesOfFreedom: 6
      initialMean: 120
      seasons: [{period: 80, harmonics: 2, sd: 0.02}]
  - match: "disk.*"
    model: {type: local-trend, processSd: 0.01, slopeSd: 0.0002, noiseSd: 0.3}
    filter: kalman
    outliers: {threshold: 8, resetAfter: 1}
    events: {above: 90, within: 20s, sensitivity: 0.1}
  - match: pump
    model: {type: auto-joint, values: [flow, current, pressure]}
    events: {holdOff: 20s}
