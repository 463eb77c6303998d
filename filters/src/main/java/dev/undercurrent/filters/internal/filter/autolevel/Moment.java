package dev.undercurrent.filters.internal.filter.autolevel;

/**
 * Where a step lies in time.
 *
 * @param clock seconds since the epoch, or the number of the step in a series with no times
 * @param local seconds by the local clock, or NaN in a series with no times
 * @param gap the usual gap between steps on the clock, or NaN while that is unknown
 */
record Moment(double clock, double local, double gap) {
    boolean timed() {
        return !Double.isNaN(local);
    }

    Moment after(double steps) {
        return new Moment(clock + steps * gap, local + steps * gap, gap);
    }

    Horizons horizons() {
        return Horizons.of(timed() ? gap : Double.NaN);
    }
}
