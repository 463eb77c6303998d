package dev.undercurrent.filters.internal.series.events.anomaly;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;

/** The two highest values that a statistic has lately had. A block of ticks gives only one, so that a whole episode counts once. */
final class Peaks {
    private double highest;
    private double second;
    private double ofBlock;

    /** The second highest, since the highest may well have been trouble itself. The current block has no part in it. */
    double bar() {
        return second;
    }

    void add(double size) {
        ofBlock = size > ofBlock ? size : ofBlock;
    }

    /** Ends a block. The earlier peaks keep a share of their height. */
    void endBlock(double share) {
        second = Math.max(share * second, Math.min(share * highest, ofBlock));
        highest = Math.max(share * highest, ofBlock);
        ofBlock = 0;
    }

    void assume(double bar) {
        highest = bar;
        second = bar;
    }

    void write(StateWriter out) {
        out.real(highest);
        out.real(second);
        out.real(ofBlock);
    }

    void read(StateReader in) {
        highest = in.real();
        second = in.real();
        ofBlock = in.real();
    }
}
