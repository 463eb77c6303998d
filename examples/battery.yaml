# A lithium cell's state of charge, from 0 to 1. The current, in amperes drawn, says how it changes, and the voltage where it is.
input: {value: voltage, inputs: [current]}
series:
  - match: "*"
    interval: 1m
    model:
      type: equations
      parameters:
        capacity: {value: 2.5, above: 0}        # ampere-hours
        resistance: {value: 0.05, above: 0}     # ohms
        noiseSd: 0.01                           # volts
      initial:
        - charge ~ normal(0.85, 0.05)
      transition:
        - charge' ~ normal(charge - current * dt / 60 / capacity, 0.001 * sqrt(dt))
      observation:
        - resting = 3.45 + 0.7 * charge - 0.5 * exp(-12 * charge)
        - voltage ~ normal(resting - resistance * current, noiseSd)
      simulatedInputs:
        - current ~ normal(if(mod(step, 200) < 100, 1, -1), 0.3)
