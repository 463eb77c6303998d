# The volatility behind prices. The parameters suit daily closes of a stock index.
series:
  - match: "*"
    transform: log-return
    model: {type: stochastic-volatility, mu: -9.54, phi: 0.98, sigma: 0.17, rho: -0.43, stepsPerYear: 252}
    filter: {type: apf}
    smoothing: {lag: 10}
    forecast: {steps: 1, quantiles: [0.01, 0.05]}
