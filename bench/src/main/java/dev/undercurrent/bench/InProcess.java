package dev.undercurrent.bench;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Series;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Many series stepped in turn with no Kafka: their throughput and their memory. */
final class InProcess {
    private static final int SERIES = 2000;

    private final Workload workload = Workload.of(Workload.VOLATILITY);
    private final Series[] series = new Series[SERIES];
    private int position;

    private void advance(int rounds, int threads, Consumer<Estimate> estimates) {
        int from = position;
        position += rounds * SERIES;
        IntStream.range(0, threads).parallel().forEach(thread -> {
            for (int at = from + thread; at < position; at += threads) {
                series[at % SERIES].accept(workload.tick(at, SERIES), estimates);
            }
        });
    }

    /** Ticks a second, from a run of some seconds. */
    double throughput(int threads, int seconds) {
        Pace pace = new Pace();
        for (long start = System.nanoTime(); System.nanoTime() - start < seconds * 1e9; ) {
            advance(2, threads, estimate -> {});
            pace.note(position);
        }
        return pace.perSecond();
    }

    /** Creates the series, and prints what they take. */
    void printMemory() {
        long empty = heap();
        Arrays.setAll(series, index -> new Series("series " + index, workload.rule()));
        advance(300, 1, estimate -> {});
        Table.atMost("heap per series", (heap() - empty) / 1024.0 / SERIES, 64, " KB", "");

        int steps = 50 * SERIES;
        List<Estimate> kept = new ArrayList<>(steps);
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        advance(50, 1, kept::add);
        double allocated = (double) (threads.getCurrentThreadAllocatedBytes() - before) / steps;
        long with = heap();
        kept.clear();
        double estimate = (double) (with - heap()) / steps;
        Table.atMost(
                "allocation per step, beyond the estimate",
                Math.max(0, Math.rint(allocated - estimate)),
                0,
                " B",
                Table.digits(allocated) + " B in all");
    }

    static long heap() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}
