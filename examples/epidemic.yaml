# An epidemic in a town of 100,000, seen through the cases that are reported each day. People are susceptible, then ill, then
# immune until that wears off. The model is stepped four times a day.
series:
  - match: "*"
    interval: 1d
    model:
      type: equations
      parameters:
        contacts: {value: 0.5, above: 0}                 # infections that one ill person causes in a day, at the start
        reported: {value: 0.4, above: 0, below: 1}       # the share of infections that are reported
        recovery: {value: 0.2, fixed: true}              # illness lasts five days, and immunity a hundred
        waning: {value: 0.01, fixed: true}
        people: {value: 100000, fixed: true}
      initial:
        - ill ~ poisson(50)
        - susceptible = people - ill
        - newCases ~ poisson(contacts * ill)
      substeps: 4
      transition:
        - infected ~ binomial(susceptible, 1 - exp(-contacts * ill / people * dt))
        - recovered ~ binomial(ill, 1 - exp(-recovery * dt))
        - waned ~ binomial(people - susceptible - ill, 1 - exp(-waning * dt))
        - ill' = ill + infected - recovered
        - susceptible' = susceptible - infected + waned
        - newCases' = if(substep == 0, 0, newCases) + infected
      observation:
        - cases ~ negativeBinomial(reported * newCases + 0.1, 20)
