input: {value: [s0,s1,s2]}
series: [{model: {type: auto-joint}}]
