# A building's hourly power, which follows the local day and week, and falls on hours that are warmer than usual.
input: {zone: Europe/Berlin, inputs: [warmth]}
series:
  - match: "*"
    interval: 1h
    model:
      type: structural
      processSd: 0.3
      noiseSd: 2
      initialMean: 120
      seasons:
        - {period: 1d, harmonics: 3, sd: 0.02}
        - {period: 1w, harmonics: 2, sd: 0.02}
      regression: {sd: 0}
