package dev.undercurrent.filters.internal.series.events.anomaly;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;

/** How large one statistic must be to stand out: a multiple of its mean size, and a margin above its recent peaks on that side. */
final class Threshold {
    /** A size counts for at most this many mean ones. */
    private static final double CLIP = 20;

    /** A rise in trouble counts as a peak of at most this share of the threshold, so it raises the bar by little, however great it is. */
    private static final double RISE_SHARE = 0.75;

    /** The same for a fall. Under a margin of up to 2 it leaves the bar where it is, so that outages do not hide one another. */
    private static final double FALL_SHARE = 0.5;

    private final Sign sign;
    private final Peaks rises = new Peaks();
    private final Peaks falls = new Peaks();
    private double meanSize;

    Threshold(Sign sign) {
        this.sign = sign;
    }

    /** The threshold on the side of zero on which a statistic lies. */
    double beside(double statistic) {
        return Math.max(sign.multiple * meanSize, sign.margin * peaks(statistic).bar());
    }

    double meanSize() {
        return meanSize;
    }

    private Peaks peaks(double statistic) {
        return statistic > 0 ? rises : falls;
    }

    /** Learns from a tick that is not in trouble. {@code size} is that of the statistic before any part of it was excused. */
    void learn(double statistic, double size, double gain) {
        meanSize += gain * ((meanSize > 0 ? Math.min(size, CLIP * meanSize) : size) - meanSize);
        peaks(statistic).add(Math.abs(statistic));
    }

    void noteTrouble(double statistic) {
        peaks(statistic)
                .add(Math.min(Math.abs(statistic), (statistic > 0 ? RISE_SHARE : FALL_SHARE) * beside(statistic)));
    }

    void endBlock(double share) {
        rises.endBlock(share);
        falls.endBlock(share);
    }

    void assumePeaks(double bar) {
        rises.assume(bar);
        falls.assume(bar);
    }

    void write(StateWriter out) {
        out.real(meanSize);
        rises.write(out);
        falls.write(out);
    }

    void read(StateReader in) {
        meanSize = in.real();
        rises.read(in);
        falls.read(in);
    }
}
