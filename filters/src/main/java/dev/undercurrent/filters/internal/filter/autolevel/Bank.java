package dev.undercurrent.filters.internal.filter.autolevel;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Kernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The members for each adjustment that is ready, and their average by how well they have predicted. */
final class Bank {
    /**
     * The average of the members.
     *
     * @param ownVariance that of the level within a member
     * @param disagreement the variance between the members' levels
     * @param processVariance what one step adds to the level's variance
     */
    record Average(double mean, double ownVariance, double disagreement, double noiseVariance, double processVariance) {
        double observedSd() {
            return Math.sqrt(ownVariance + disagreement + noiseVariance);
        }
    }

    /** A member that joins late takes the others' noise as a first guess that counts for this many ticks. */
    private static final int GUESS_TICKS = 4;

    /** The heap of a member, with its evidence. */
    private static final int BYTES_PER_MEMBER = 90;

    private final List<Member> members = new ArrayList<>();
    private final Evidence evidence = new Evidence(Dynamics.OF_RAW_VALUES.size());

    /** The adjustment of each member. */
    private byte[] adjustments = {};

    Bank() {
        add(0);
    }

    private List<Member> add(int adjustment) {
        int known = members.size();
        (adjustment == 0 ? Dynamics.OF_RAW_VALUES : Dynamics.OF_ADJUSTED_VALUES)
                .forEach(dynamics -> members.add(new Member(dynamics)));
        adjustments = Arrays.copyOf(adjustments, members.size());
        Arrays.fill(adjustments, known, members.size(), (byte) adjustment);
        evidence.extend(members.size());
        return members.subList(known, members.size());
    }

    boolean includes(int adjustment) {
        for (int m = Dynamics.OF_RAW_VALUES.size(); m < adjustments.length; m += Dynamics.OF_ADJUSTED_VALUES.size()) {
            if (adjustments[m] == adjustment) {
                return true;
            }
        }
        return false;
    }

    /** Adds the members for an adjustment. */
    void include(int adjustment, double level, double noiseVariance) {
        for (Member member : add(adjustment)) {
            member.startAt(level);
            member.assumeNoise(noiseVariance, GUESS_TICKS);
        }
    }

    /** Drops the members for an adjustment, unless one of them is the best of all. */
    void exclude(int adjustment) {
        if (adjustments[evidence.best()] == adjustment) {
            return;
        }
        int[] kept = IntStream.range(0, adjustments.length)
                .filter(m -> adjustments[m] != adjustment)
                .toArray();
        List<Member> others = Arrays.stream(kept).mapToObj(members::get).toList();
        members.clear();
        members.addAll(others);
        byte[] before = adjustments;
        adjustments = new byte[kept.length];
        for (int m = 0; m < kept.length; m++) {
            adjustments[m] = before[kept[m]];
        }
        evidence.keep(kept);
    }

    void startAt(double value, double[] offsets) {
        for (int m = 0; m < members.size(); m++) {
            members.get(m).startAt(value - offsets[adjustments[m]]);
        }
    }

    void assumeNoise(double variance) {
        members.forEach(member -> member.assumeNoise(variance, 0));
    }

    /** Sets each member's noise from the variance of a change, which holds the noise of two readings and one step of the level. */
    void assumeChanges(double variance, int ticks) {
        members.forEach(
                member -> member.assumeNoise(variance / (2 + member.over(1).levelVariance()), ticks));
    }

    /** The average after a gap, with the seasons' offsets and their relative variances at that time. */
    Average after(double gap, double[] offsets, double[] offsetVariances) {
        double total = 0;
        double first = 0;
        double second = 0;
        double own = 0;
        double noise = 0;
        double process = 0;
        // Measured from one member, a level of 1e9 loses none of its last digits in the sums.
        double origin = Double.NaN;
        for (int m = 0; m < members.size(); m++) {
            double weight = evidence.weight(m);
            if (weight > 0) {
                Member member = members.get(m);
                Dynamics.Move move = gap == 0 ? null : member.over(gap);
                double mean = (move == null ? member.level() : member.mean(move)) + offsets[adjustments[m]];
                double variance = move == null ? member.relativeVariance() : member.relativeVariance(move);
                origin = Double.isNaN(origin) ? mean : origin;
                total += weight;
                first += weight * (mean - origin);
                second += weight * (mean - origin) * (mean - origin);
                // What a member takes for noise includes the error of the seasons, which belongs to the level.
                double seasonal = offsetVariances[adjustments[m]];
                double pureNoise = member.noiseVariance() / (1 + seasonal);
                own += weight * (member.noiseVariance() * variance + pureNoise * seasonal);
                noise += weight * pureNoise;
                process += weight * member.noiseVariance() * member.over(1).levelVariance();
            }
        }
        double shift = first / total;
        return new Average(
                origin + shift,
                own / total,
                Math.max(0, second / total - shift * shift),
                noise / total,
                process / total);
    }

    void pass(double gap) {
        for (Member member : members) {
            member.pass(gap);
        }
    }

    /** Takes a value as {@link Member#observe} does. It counts as evidence only if it {@code weighs}. */
    void observe(double value, double[] offsets, double leastNoise, boolean weighs) {
        double[] likelihoods = new double[members.size()];
        for (int m = 0; m < likelihoods.length; m++) {
            likelihoods[m] = members.get(m).observe(value - offsets[adjustments[m]], leastNoise);
        }
        if (weighs) {
            evidence.multiply(likelihoods);
        }
    }

    int bytes() {
        return BYTES_PER_MEMBER * members.size();
    }

    /** Writes the plain walks alone, as six columns. */
    void writeWalks(StateWriter out) {
        double[][] columns = new double[6][Dynamics.WALKS];
        for (int m = 0; m < Dynamics.WALKS; m++) {
            double[] row = members.get(m).asWalk(evidence.logShare(m));
            for (int c = 0; c < row.length; c++) {
                columns[c][m] = row[c];
            }
        }
        out.doubles(columns);
    }

    /** Reads those columns. The other members start from the best walk, and with no weight. */
    void readWalks(StateReader in) {
        double[][] columns = new double[6][Dynamics.WALKS];
        in.doubles(columns);
        int best = IntStream.range(0, Dynamics.WALKS)
                .boxed()
                .max(Comparator.comparingDouble(m -> columns[4][m]))
                .orElseThrow();
        for (int m = 0; m < members.size(); m++) {
            members.get(m).becomeWalk(Kernels.row(columns, m < Dynamics.WALKS ? m : best));
        }
        evidence.restrictTo(columns[4]);
    }

    void write(StateWriter out) {
        out.int32(members.size());
        for (int m = 0; m < members.size(); m++) {
            out.int8(adjustments[m]);
            members.get(m).write(out);
        }
        evidence.write(out);
    }

    void read(StateReader in) {
        int count = in.count();
        for (int m = 0; m < count; m++) {
            int adjustment = in.int8();
            if (m == members.size()) {
                add(adjustment);
            }
            members.get(m).read(in);
        }
        evidence.read(in);
    }
}
