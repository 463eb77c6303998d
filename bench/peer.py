"""Times another library on a workload, as one side of a row.

Usage:
  peer.py sir|apf PARTICLES   nchopin/particles on the volatility model. It gives a mean, a variance and the likelihood.
  peer.py smc2 FILE           its SMC² on a file of a local level's values
  peer.py structural FILE     statsmodels' Kalman filter of 34 states on a file of values
  peer.py holt-winters FILE   its Holt-Winters fit and forecast of each hourly series in a table

It prints a line when it is ready. It then answers each line of milliseconds by working for that long, and printing the
nanoseconds for one tick. Starting Python, importing and reading the file are not timed.
"""

import os
import sys
import time

os.environ["OMP_NUM_THREADS"] = "1"


def serve(run, ticks):
    """Takes turns at a function that filters so many ticks."""
    print("ready", flush=True)
    for millis in sys.stdin:
        start, runs = time.perf_counter(), 0
        while runs == 0 or time.perf_counter() - start < int(millis) / 1e3:
            run()
            runs += 1
        print((time.perf_counter() - start) * 1e9 / runs / ticks, flush=True)


def volatility(name, count):
    import particles
    from particles import collectors, state_space_models

    model = state_space_models.StochVol(mu=2 * numpy.log(0.641), rho=0.975, sigma=0.165)
    _, returns = model.simulate(1000)
    kind = {"sir": state_space_models.Bootstrap, "apf": state_space_models.AuxiliaryPF}[name]

    def run():
        particles.SMC(fk=kind(ssm=model, data=returns), N=int(count), collect=[collectors.Moments()]).run()

    run()  # Numba compiles the resampler here.
    serve(run, len(returns))


def smc2(_, path):
    import particles
    from particles import distributions, smc_samplers, state_space_models

    class Level(state_space_models.StateSpaceModel):
        def PX0(self):
            return distributions.Normal(1000, 300)

        def PX(self, t, xp):
            return distributions.Normal(xp, numpy.exp(self.process))

        def PY(self, t, xp, x):
            return distributions.Normal(x, numpy.exp(self.noise))

    def run(values, count):
        prior = distributions.StructDist({name: distributions.Normal(numpy.log(100), 1) for name in ("process", "noise")})
        # A chain of four states makes three moves.
        sampler = smc_samplers.SMC2(ssm_cls=Level, prior=prior, data=values, init_Nx=100, wastefree=False, len_chain=4)
        particles.SMC(fk=sampler, N=count).run()

    values = numpy.loadtxt(path)
    run(values[:5], 20)  # Numba compiles the resampler here.
    serve(lambda: run(values, 200), len(values))


def structural(_, path):
    from statsmodels.tsa.statespace import kalman_filter, structural as models

    values = numpy.loadtxt(path, max_rows=10_000)
    model = models.UnobservedComponents(values, "local linear trend", freq_seasonal=[{"period": 48, "harmonics": 16}])
    model.update([1, 0.1**2, 0.001**2, 0.01**2])
    # With no tolerance the filter never takes its covariance as settled. It keeps only the means, which is its quickest way.
    model.ssm.tolerance = 0
    unwanted = kalman_filter.MEMORY_NO_PREDICTED_COV | kalman_filter.MEMORY_NO_FILTERED_COV | kalman_filter.MEMORY_NO_GAIN
    serve(lambda: model.ssm.filter(conserve_memory=unwanted | kalman_filter.MEMORY_NO_SMOOTHING), len(values))


def holt_winters(_, path):
    import pandas
    from statsmodels.tsa.holtwinters import ExponentialSmoothing

    table = pandas.read_csv(path)
    series = [rows["value"].to_numpy() for _, rows in table.groupby("series")]

    def run():
        for values in series:
            ExponentialSmoothing(values, trend="add", seasonal="add", seasonal_periods=24).fit().forecast(48)

    serve(run, len(table))


try:
    import numpy

    numpy.random.seed(1)
    {"sir": volatility, "apf": volatility, "smc2": smc2, "structural": structural, "holt-winters": holt_winters}[sys.argv[1]](*sys.argv[1:])
except ImportError as missing:
    sys.exit(f"peer.py: {missing}")
