package dev.undercurrent.filters.internal.filter.autolevel;

/** Evenly spaced phases of a turn, at which a profile has its values. A <em>place</em> is a phase counted in bins. */
record Bins(int count) {
    int wrap(int bin) {
        return bin >= count ? bin - count : bin < 0 ? bin + count : bin;
    }

    /** How far a tick that stands for {@code span} turns is spread: over the bins up to its neighbours. */
    double reach(double span) {
        return Math.max(1, span * count);
    }

    /** The share of a turn that such a tick gives to a bin. It falls in a straight line with the distance from the tick's place. */
    double weight(int bin, double place, double span) {
        double reach = reach(span);
        return (1 - Math.abs(bin - place) / reach) * (span * count) / reach;
    }
}
