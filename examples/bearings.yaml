# Bearings-only tracking, as in Chopin's course on sequential Monte Carlo: an object wanders in the plane, and a sensor at the
# origin sees its direction, in radians, but not its distance.
series:
  - match: "*"
    model:
      type: equations
      parameters: {processSd: 0.2, bearingSd: 0.01}
      initial:
        - x ~ normal(-20, 0.5)
        - y ~ normal(2, 0.5)
      transition:
        - x' ~ normal(x, processSd)
        - y' ~ normal(y, processSd)
      observation:
        - bearing ~ normal(atan2(y, x), bearingSd)
