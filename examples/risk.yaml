# The value at risk and the expected shortfall of a price over the next ten days.
# The parameters were fitted on the daily closes of the S&P 500 from 1999 to 2008, with degreesOfFreedom held at 10.
series:
  - match: "*"
    transform: log-return
    model: {type: stochastic-volatility, mu: -9.533, phi: 0.986, sigma: 0.1706, rho: -0.891, skew: -0.115, degreesOfFreedom: 10}
    filter: {type: grid, nodes: 600}
    forecast: {steps: 10, cumulative: true, quantiles: [0.01, 0.05], shortfall: [0.01]}
