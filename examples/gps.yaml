# A boat's position, speed in metres a second, and course, from GPS fixes that are good to about eight metres.
input: {value: [lat, lon]}
series:
  - match: "*"
    interval: 1s
    outliers: {threshold: 6}
    model: {type: position, coordinates: lat-lon, accelerationSd: 0.1, noiseSd: 8, initialMean: [54.37, 10.18]}
