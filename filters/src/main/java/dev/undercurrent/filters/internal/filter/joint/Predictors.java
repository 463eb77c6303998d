package dev.undercurrent.filters.internal.filter.joint;

import dev.undercurrent.filters.internal.filter.estimate.Lesson;
import dev.undercurrent.filters.internal.filter.estimate.Relations;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Normal;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Two ways to predict each value from the others at the same tick. The relation regresses the values themselves on each other, and so keeps showing a
 * sensor that has drifted. The moves regress the errors of the values' own {@link OwnLevel}s on each other, which suits values that wander apart. A
 * value is expected as whichever of the two has lately predicted it better.
 */
final class Predictors {
    /** Relations are learned over about this many ticks, and the moves over this many. */
    private static final double RELATION_MEMORY = 10_000;

    private static final double MOVES_MEMORY = 2000;

    /** The errors of about this many ticks choose between the two, and correct the size of their intervals. */
    private static final int RECORD_MEMORY = 300;

    /** In that record a squared error counts as at most this many times its usual size. */
    private static final double CLIP = 25;

    /** The relation is preferred until its variance is this many times that of the moves, since only it goes on showing a fault. */
    private static final double PREFERENCE = 1.25;

    /** The same where it leaves less than this share of a value's variance unexplained. */
    private static final double STRONG_PREFERENCE = 3;

    private static final double EXPLAINED = 0.25;

    /** A tick costs the likelihood at most half of this, so that even a wild one is used. */
    private static final double LARGEST_DISTANCE = 1e12;

    /** A relation that is not quite straight errs more as its prediction goes beyond this many standard deviations from the mean. */
    private static final double STRAIGHT_UP_TO = 2;

    /** Its error's variance then grows by this share for each unit by which the square of that distance does. */
    private static final double CURVATURE = 0.03;

    /** The weight of a new tick in the average of the latest values. */
    private static final double RECENT_WEIGHT = 0.02;

    /** Two sparse values may never come together, so at most this many ticks in a row are passed over. */
    private static final int LONGEST_WAIT = 60;

    private final int size;
    private final OwnLevel[] levels;
    private final IntToDoubleFunction leastVariance;
    private final MutualRegression relation;
    private final MutualRegression moves;

    /** The moments that estimates report, if they do. They follow every tick, even that of an incident. */
    private final @Nullable Moments reported;

    /** For each value and each way, its mean squared error as a multiple of the variance that it claimed. */
    private final double[] relationRecord;

    private final double[] movesRecord;

    /** The number of values that the relation has been learned for. */
    private int known;

    /** The average of the latest values, whether they were learned from or not. An accepted change moves the relation there. */
    private final double[] recent;

    /** The ticks in a row that were passed over for lack of a sparse value. */
    private int waited;

    // These describe the current tick, and are not stored.
    private final double[] values;
    private final double[] errors;
    private final double[] ownSd;
    private final double[] moved;
    private final double[] movedVariance;
    private final double[] filled;
    private final double[] doubts;
    private boolean anyWild;

    Predictors(OwnLevel[] levels, @Nullable Moments reported) {
        this.levels = levels;
        this.reported = reported;
        size = levels.length;
        leastVariance = i -> levels[i].resolution().leastVariance();
        relation = new MutualRegression(size, 1 / RELATION_MEMORY);
        moves = new MutualRegression(size, 1 / MOVES_MEMORY);
        relationRecord = new double[size];
        movesRecord = new double[size];
        recent = new double[size];
        values = new double[size];
        errors = new double[size];
        ownSd = new double[size];
        moved = new double[size];
        movedVariance = new double[size];
        filled = new double[size];
        doubts = new double[size];
        forget();
    }

    private void forget() {
        relation.moments.forget();
        moves.moments.forget();
        Arrays.fill(relationRecord, 1);
        Arrays.fill(movesRecord, 1);
    }

    /** Predicts the values of a tick that comes so many model steps after the last. It changes nothing that is stored. */
    void predict(double @Nullable [] y, double elapsed) {
        anyWild = false;
        for (int i = 0; i < size; i++) {
            boolean ready = levels[i].isReady();
            values[i] = y != null && ready ? y[i] : Double.NaN;
            ownSd[i] = ready ? Math.sqrt(levels[i].valueVariance(elapsed)) : Double.NaN;
            errors[i] = MutualRegression.bounded((values[i] - levels[i].mean()) / ownSd[i]);
            anyWild |= Math.abs(errors[i]) > OwnLevel.WILD;
        }
        if (isReady()) {
            relation.condition(values);
            moves.condition(errors);
        }
        for (int i = 0; i < size; i++) {
            moved[i] = levels[i].mean() + (isReady() ? ownSd[i] * moves.predicted[i] : 0);
            double share = isReady() ? moves.variance[i] * movesRecord[i] : 1;
            movedVariance[i] = Math.max(ownSd[i] * ownSd[i] * share, leastVariance.applyAsDouble(i));
        }
    }

    private boolean isReady() {
        return relation.isReady() && moves.isReady();
    }

    /** Whether any value lies so far from its level that it would spoil the predictions of the others. */
    boolean anyWild() {
        return anyWild;
    }

    /** A value's distribution given its own past and the others' latest moves. */
    double moved(int value) {
        return moved[value];
    }

    double movedVariance(int value) {
        return movedVariance[value];
    }

    /** How many standard deviations a value lies from that. */
    double jolt(int value) {
        return (values[value] - moved[value]) / Math.sqrt(movedVariance[value]);
    }

    private double relationVariance(int value) {
        return Math.max(relation.variance[value] * relationRecord[value], leastVariance.applyAsDouble(value));
    }

    private boolean prefersRelation(int value) {
        if (!isReady()) {
            return false;
        }
        boolean explains = relationVariance(value) < EXPLAINED * relation.sd(value) * relation.sd(value);
        return relationVariance(value) < (explains ? STRONG_PREFERENCE : PREFERENCE) * movedVariance[value];
    }

    double expectedMean(int value) {
        return prefersRelation(value) ? relation.predicted[value] : moved[value];
    }

    double expectedVariance(int value) {
        return prefersRelation(value) ? relationVariance(value) : movedVariance[value];
    }

    /** The logarithm of the density of the tick's values given the ticks before, or NaN if none of them can be judged yet. */
    double logPredictive() {
        double total = isReady() ? -(Math.min(moves.distance, LARGEST_DISTANCE) + moves.logDeterminant) / 2 : 0;
        boolean any = false;
        for (int i = 0; i < size; i++) {
            if (!Double.isNaN(errors[i])) {
                any = true;
                total -= Normal.LOG_SQRT_2_PI + Elementary.log(ownSd[i]) + (isReady() ? 0 : errors[i] * errors[i] / 2);
            }
        }
        return any ? total : Double.NaN;
    }

    /** What the detector needs of the tick, or null if nothing has been learned yet. */
    @Nullable
    Relations relations() {
        if (!isReady()) {
            return null;
        }
        Relations found = new Relations(
                relation.moments.count(),
                relation.predicted.clone(),
                new double[size],
                new double[size],
                new double[size],
                new double[size],
                new double[size],
                new double[size]);
        double count = relation.moments.effectiveCount();
        for (int i = 0; i < size; i++) {
            double full = relation.fullVariance(i);
            double error = values[i] - relation.predicted[i];
            found.predicted()[i] = Double.isNaN(error) ? Double.NaN : relation.predicted[i];
            double reach = (relation.predicted[i] - relation.moments.mean[i]) / relation.sd(i);
            found.sd()[i] = Math.sqrt(full);
            found.addedSd()[i] = Math.sqrt(Math.max(0, relation.variance[i] - full));
            found.leverage()[i] = Math.max(0, relation.distance - error * error / relation.variance[i]) / count
                    + CURVATURE * Math.max(0, reach * reach - STRAIGHT_UP_TO * STRAIGHT_UP_TO);
            found.ownSd()[i] = relation.sd(i);
            found.leastSd()[i] = levels[i].resolution().leastSdOfMean();
            found.jolt()[i] = jolt(i);
        }
        return found;
    }

    /** Learns from the tick that it has predicted, once the levels have taken it. */
    void learn(Lesson lesson) {
        int ready = 0;
        boolean doubted = false;
        boolean any = false;
        for (int i = 0; i < size; i++) {
            ready += Double.isNaN(ownSd[i]) ? 0 : 1;
            doubted |= !Double.isNaN(values[i]) && levels[i].isInDoubt();
            any |= !Double.isNaN(values[i]);
        }
        if (ready > known) {
            // A value that has just appeared has no place in what was learned without it.
            known = ready;
            forget();
            if (reported != null) {
                reported.forget();
            }
        }
        if (!any) {
            return;
        }
        fill();
        if (reported != null) {
            reported.add(filled, doubts, 1);
        }
        for (int i = 0; !doubted && i < size; i++) {
            recent[i] += Math.max(RECENT_WEIGHT, 1 / (relation.moments.count() + 1.0)) * (filled[i] - recent[i]);
        }
        if (lesson == Lesson.NEW_LEVEL || lesson == Lesson.NEW_MODE) {
            if (isReady()) {
                relation.moments.moveTo(recent, lesson == Lesson.NEW_MODE);
                relation.invert(leastVariance);
            }
        } else if (lesson != Lesson.NONE && !doubted && !waitsForSparseValue()) {
            keepRecords();
            relation.learn(filled, doubts, leastVariance);
            learnMoves();
        }
    }

    /** If most ticks lack a value, the guesses at it would drown what its few readings say. So only the ticks that have it are learned from. */
    private boolean waitsForSparseValue() {
        boolean waits = false;
        for (int i = 0; i < size; i++) {
            waits |= Double.isNaN(values[i]) && levels[i].isSparse();
        }
        waited = waits && waited < LONGEST_WAIT ? waited + 1 : 0;
        return waited > 0;
    }

    private void keepRecords() {
        double weight = 1 / (double) Math.min(relation.moments.count() + 1, RECORD_MEMORY);
        for (int i = 0; isReady() && i < size; i++) {
            if (!Double.isNaN(values[i])) {
                double error = values[i] - relation.predicted[i];
                relationRecord[i] = recorded(relationRecord[i], error * error / relation.variance[i], weight);
                error = errors[i] - moves.predicted[i];
                movesRecord[i] = recorded(movesRecord[i], error * error / moves.variance[i], weight);
            }
        }
    }

    /** A record never falls so low that a value which has been constant could not raise it again. */
    private static double recorded(double record, double square, double weight) {
        return Math.max(1 / CLIP, record + weight * (Math.min(square, CLIP * record) - record));
    }

    /** The tick's values with each gap filled in by what is expected there, and the variance of each such guess. */
    private void fill() {
        for (int i = 0; i < size; i++) {
            boolean guessed = Double.isNaN(values[i]) && !Double.isNaN(ownSd[i]);
            filled[i] = guessed ? expectedMean(i) : Double.isNaN(values[i]) ? 0 : values[i];
            doubts[i] = !guessed ? 0 : prefersRelation(i) ? relation.variance[i] : movedVariance[i];
        }
    }

    private void learnMoves() {
        boolean ready = moves.isReady();
        for (int i = 0; i < size; i++) {
            boolean guessed = Double.isNaN(errors[i]);
            filled[i] = !guessed ? errors[i] : ready ? moves.predicted[i] : 0;
            doubts[i] = !guessed ? 0 : ready ? moves.variance[i] : 1;
        }
        // The errors are in standard deviations, so the variance of rounding is in those too.
        moves.learn(
                filled,
                doubts,
                i -> Double.isNaN(ownSd[i]) ? 0 : Math.min(1, leastVariance.applyAsDouble(i) / (ownSd[i] * ownSd[i])));
    }

    void write(StateWriter out) {
        out.int32(known);
        out.int32(waited);
        out.doubles(recent);
        relation.write(out);
        moves.write(out);
        out.doubles(relationRecord);
        out.doubles(movesRecord);
    }

    void read(StateReader in) {
        known = in.int32();
        waited = in.int32();
        in.doubles(recent);
        relation.read(in);
        moves.read(in);
        in.doubles(relationRecord);
        in.doubles(movesRecord);
    }
}
