# The true level behind a noisy sensor that reports about every five minutes, with gaps, glitches and stragglers.
input: {missing: [-9999]}
series:
  - match: "*"
    interval: 5m
    grace: 10s
    outliers: {threshold: 6, resetAfter: 5}
    model: {type: local-level, processSd: 0.2, noiseSd: 0.8, initialMean: 74, initialSd: 5}
    filter: {type: kalman}
    smoothing: {lag: 12}
