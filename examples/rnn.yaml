# A recurrent network driven by two inputs. Its weights are random until `fit` learns them from data.
input: {inputs: [heat, flow]}
series:
  - match: "*"
    model: {type: rnn, layers: [3], inputs: 2, processSd: 0.15, noiseSd: 0.1}
    filter: {particles: 500}
