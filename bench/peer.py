"""Prints the nanoseconds that nchopin/particles takes for a step of the volatility workload.

Usage: peer.py sir|apf PARTICLES. Like the bare step, it gives a mean, a variance and the likelihood.
"""

import sys
import time

import numpy
import particles
from particles import collectors, state_space_models

STEPS = 1000

numpy.random.seed(1)
model = state_space_models.StochVol(mu=2 * numpy.log(0.641), rho=0.975, sigma=0.165)
_, returns = model.simulate(STEPS)
kind = {"sir": state_space_models.Bootstrap, "apf": state_space_models.AuxiliaryPF}[sys.argv[1]]


def seconds():
    smc = particles.SMC(fk=kind(ssm=model, data=returns), N=int(sys.argv[2]), collect=[collectors.Moments()])
    start = time.perf_counter()
    smc.run()
    return time.perf_counter() - start


seconds()  # Numba compiles the resampler here.
print(min(seconds() for _ in range(4)) / STEPS * 1e9)
