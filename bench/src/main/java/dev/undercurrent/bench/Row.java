package dev.undercurrent.bench;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A row of a table: one of our measurements, alone or against another subject, and its target, which is NaN if there is none. */
record Row(String what, Measurement ours, @Nullable Subject other, Unit unit, double target) {
    /** How a result is shown. A speed is the other's cost over ours. The rest are our cost, or ours over the other's. */
    enum Unit {
        AS_FAST(1, "× as fast"),
        PERCENT(100, "%"),
        THE_TIME(1, "× the time"),
        THE_BYTES(1, "× the bytes"),
        TEN_TIMES(0.1, "× the time"),
        MICROS(1e-3, " µs"),
        MILLIS(1e-6, " ms"),
        COMMITS(1e-8, " commit intervals"),
        BYTES(1, " B"),
        KILOBYTES(1.0 / 1024, " KB");

        private final double scale;
        private final String words;

        Unit(double scale, String words) {
            this.scale = scale;
            this.words = words;
        }

        boolean isSpeed() {
            return this == AS_FAST || this == PERCENT;
        }
    }

    Stream<Measurement> measurements() {
        return other instanceof Measurement second ? Stream.of(ours, second) : Stream.of(ours);
    }

    void print(List<String> options, int pairs) throws IOException {
        ProcessBuilder first = ours.command(options);
        if (other == null) {
            print(new Pairing(ours.schedule, pairs, List.of(first)).of(0), "");
            return;
        }
        try {
            Pairing found = new Pairing(ours.schedule, pairs, List.of(first, other.command(options)));
            print(unit.isSpeed() ? found.ratio(1, 0) : found.ratio(0, 1), cost(found, 0) + ", " + cost(found, 1));
        } catch (IOException e) {
            // Usually Python lacks the peer. If it was our own side that failed, it fails again here.
            Pairing alone = new Pairing(ours.schedule, pairs, List.of(first));
            Table.row(what, "not measured", "", goal(), cost(alone, 0) + "; the other side did not run");
        }
    }

    private String cost(Pairing found, int side) {
        double median = found.of(side).median();
        return ours.schedule.equals(Schedule.COUNT) ? Table.digits(median) + " B" : Table.micros(median);
    }

    private void print(Spread figures, String costs) {
        Spread result = figures.times(unit.scale);
        Table.row(what, Table.digits(result.median()) + unit.words, result.range(), goal() + verdict(result), costs);
    }

    private String goal() {
        return Double.isNaN(target) ? "" : (unit.isSpeed() ? "≥ " : "≤ ") + Table.digits(target) + unit.words;
    }

    /** The median decides. If the pairs lie on both sides of the target, more of them might decide otherwise. */
    String verdict(Spread result) {
        return (misses(result.median()) ? ", **missed**" : "")
                + (misses(result.least()) != misses(result.most()) ? ", the pairs disagree" : "");
    }

    private boolean misses(double result) {
        return unit.isSpeed() ? result < target : result > target;
    }
}
