jars: [target/example.jar]
series:
  - model: {type: example.Population, growth: 1.5, sigma: 0.2}
