package dev.undercurrent.filters.internal.series.events.joint;

import dev.undercurrent.filters.internal.filter.estimate.Relations;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;

/**
 * Watches one value of several for three signs: it disagrees with what the others predict, it has left its own usual course, or it jolts. Each sign
 * has a score, in which 1 is what it takes to stand out.
 */
final class Sensor {
    /** An average stands out at this many standard deviations, and a single tick at this many. */
    private static final double LASTING = 5;

    private static final double JOLT = 7;

    /** Normal noise seldom jolts by more than this. Each standard deviation by which usual jolts do adds this many to what it takes. */
    private static final double NORMAL_JOLT = 4.5;

    private static final double TAIL_MARGIN = 2.5;

    /** An excursion of a kind that has been seen before has to exceed the largest of its kind by this factor. */
    private static final double MARGIN = 1.3;

    /** At each tick such a precedent loses this share of its size. */
    private static final double FADING = 1.0 / 100_000;

    /** No average is surer than this share of a tick's standard deviation. Two copies of one sensor would otherwise have no spread at all. */
    private static final double LEAST_SHARE = 0.05;

    /** The weight of a new tick in the average of what missing values add to the error. It fades more slowly than the error itself. */
    private static final double ADDED_FADING = 0.1;

    /** The others explain a value if they leave less than this share of its standard deviation. */
    private static final double EXPLAINED = 0.5;

    /** A disagreement with this score is plain, and stands out without the help of the {@link Drift}. */
    private static final double PLAIN = 1.5;

    private final Channel relation = new Channel();
    private final Channel own = new Channel();
    private final Drift drift = new Drift();
    private double addedSd;

    /** The largest jolt and the largest excursion of its own that have been no fault, or have been reported once, in standard deviations. */
    private double usualJolt;

    private double usualExcursion;

    /** The largest of each since the last usual tick. */
    private double joltPeak;

    private double excursionPeak;

    /** The scores of its latest tick, with the sign of their direction. They are kept while the value is missing. */
    private double relationScore;

    private double ownScore;

    // These describe the current tick, and are not stored.
    private double joltScore;
    private double relationFloor;
    private double ownFloor;
    private boolean present;

    /** Takes a tick, which may lack this value. One sensor's heavy tails make those of the others likely, so they share their largest usual jolt. */
    void observe(double y, int index, Relations relations, double largestUsualJolt) {
        double error = y - relations.predicted()[index];
        present = !Double.isNaN(error);
        joltScore = 0;
        if (!present) {
            return;
        }
        double sd = relations.sd()[index];
        double ownSd = relations.ownSd()[index];
        double least = square(relations.leastSd()[index]);
        addedSd = Math.max(
                addedSd * (1 - ADDED_FADING),
                addedSd + 2 * ADDED_FADING * (relations.addedSd()[index] - addedSd));
        relation.observe(error, sd + addedSd);
        own.observe(y, ownSd);
        relationFloor = least + square(LEAST_SHARE * sd) + square(addedSd);
        ownFloor = least + square(LEAST_SHARE * sd);
        if (!own.isReady()) {
            joltPeak = Math.max(joltPeak, Math.min(Math.abs(relations.jolt()[index]), Math.abs(error) / sd));
            return;
        }
        double doubt = 1 + relations.leverage()[index] / Channel.AVERAGED;
        relationScore = deviations(relation, doubt, relationFloor) / LASTING;
        boolean explained = sd < EXPLAINED * ownSd;
        drift.observe(error / (sd + addedSd + relations.leastSd()[index]));
        if (Math.abs(relationScore) > PLAIN) {
            // The slow average would only go on showing a fault after it has ended.
            drift.restart();
        }
        // What the others do not explain is a value's own course, which may well creep.
        double creep = explained ? drift.deviations(relations.leverage()[index] + square(addedSd / sd)) / LASTING : 0;
        relationScore = Math.abs(creep) > Math.abs(relationScore) ? creep : relationScore;
        double excursion = deviations(own, 1, ownFloor);
        // A value that wanders or that follows the others is moved by the machine's work, which may repeat what it has
        // once done.
        boolean driven = own.wanders() || explained;
        ownScore = excursion / Math.max(LASTING, driven ? MARGIN * usualExcursion : 0);
        excursionPeak = Math.max(excursionPeak, Math.abs(excursion));
        // A jump of the machine's load jolts every value, but leaves their relations as they were.
        double disagreement = Math.abs(error)
                / Math.sqrt((sd * sd + addedSd * addedSd) * (1 + relations.leverage()[index]));
        double jolt = Math.max(-disagreement, Math.min(disagreement, relations.jolt()[index]));
        joltScore = jolt / (JOLT + TAIL_MARGIN * Math.max(0, largestUsualJolt - NORMAL_JOLT));
        joltPeak = Math.max(joltPeak, Math.abs(jolt));
    }

    private static double deviations(Channel channel, double doubt, double floor) {
        return (channel.average() - channel.reference()) / Math.sqrt(channel.spread() * doubt + floor);
    }

    private static double square(double x) {
        return x * x;
    }

    /** Learns from a tick at which nothing is wrong. What came before it since the last such tick becomes a precedent. */
    void learn() {
        if (present) {
            relation.learn(relationFloor);
            own.learn(ownFloor);
            drift.learn();
            usualJolt = precedent(usualJolt, joltPeak, JOLT);
            usualExcursion = precedent(usualExcursion, excursionPeak, LASTING);
            joltPeak = 0;
            excursionPeak = 0;
        }
    }

    /** One event at most doubles what it takes to stand out, so that a single wild one does not hide all later ones. */
    private static double precedent(double before, double peak, double least) {
        return Math.max(before * (1 - FADING), Math.min(peak, 2 * Math.max(before, least)));
    }

    /** Takes the value's present place as its usual one. The filter moves its relation to match. If it may return, such a move stands out no more. */
    void accept(boolean mayReturn) {
        if (mayReturn) {
            usualExcursion = Math.max(usualExcursion, excursionPeak);
        }
        own.settle();
        relation.resume();
        drift.restart();
        relationScore = 0;
        ownScore = 0;
    }

    double usualJolt() {
        return usualJolt;
    }

    boolean isPresent() {
        return present;
    }

    /** The sign with the highest score. */
    JointFinding.Sign sign() {
        double lasting = Math.max(Math.abs(relationScore), Math.abs(ownScore));
        return Math.abs(joltScore) > lasting
                ? JointFinding.Sign.JOLT
                : Math.abs(relationScore) == lasting ? JointFinding.Sign.RELATION : JointFinding.Sign.OWN;
    }

    double score(JointFinding.Sign sign) {
        return switch (sign) {
            case JOLT -> joltScore;
            case RELATION -> relationScore;
            case OWN -> ownScore;
        };
    }

    /** The size of its highest score. */
    double score() {
        return Math.abs(score(sign()));
    }

    /** Two values that disagree are equally to blame by their relation alone, so it counts too which of them has moved. */
    double guilt() {
        return square(Math.max(Math.abs(relationScore), Math.abs(joltScore))) + square(ownScore);
    }

    /** Where the value should be by its own course. */
    double usual() {
        return own.reference();
    }

    void write(StateWriter out) {
        relation.write(out);
        own.write(out);
        drift.write(out);
        out.doubles(
                new double[] {addedSd, usualJolt, usualExcursion, joltPeak, excursionPeak, relationScore, ownScore});
    }

    void read(StateReader in) {
        relation.read(in);
        own.read(in);
        drift.read(in);
        addedSd = in.real();
        usualJolt = in.real();
        usualExcursion = in.real();
        joltPeak = in.real();
        excursionPeak = in.real();
        relationScore = in.real();
        ownScore = in.real();
    }
}
