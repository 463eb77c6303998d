# A target's position and velocity, from a radar's range in metres and bearing in radians.
series:
  - match: "*"
    interval: 1s
    model:
      type: range-bearing
      processSd: 0.2
      rangeSd: 5
      bearingSd: 0.01
      initialMean: [-800, 600, 4, -3]
      initialSd: [10, 10, 1, 1]
    filter: {type: apf, particles: 2000}
