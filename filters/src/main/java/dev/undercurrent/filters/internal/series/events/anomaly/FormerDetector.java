package dev.undercurrent.filters.internal.series.events.anomaly;

import dev.undercurrent.filters.internal.io.state.StateReader;

/**
 * What is still of use in a detector that was stored in the section {@code events}: for each of its four statistics, the second highest
 * peak on either side.
 *
 * @param judged whether it had enough ticks for those to mean anything
 */
record FormerDetector(boolean judged, double scaledError, double error, double distance, double run) {
    private static final int PEAKS = 6;

    static FormerDetector read(StateReader in) {
        long ticks = in.int64();
        // The ticks in the block, two averages, the last two values, the repeats and whether those had stood out.
        in.int32();
        in.doubles(new double[4]);
        in.int32();
        in.flag();
        return new FormerDetector(ticks > 2 * PEAKS, secondPeak(in), secondPeak(in), secondPeak(in), secondPeak(in));
    }

    /** The peaks come highest first. Their ticks and the current block's peak follow, in eight bytes each. */
    private static double secondPeak(StateReader in) {
        return in.doubles(new double[2 * PEAKS + 1])[1];
    }
}
