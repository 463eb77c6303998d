package dev.undercurrent.bench;

import com.sun.management.ThreadMXBean;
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

    /** After this many ticks each, the series have all the memory that they will take, and the step is compiled. */
    private static final int SETTLING_ROUNDS = 300;

    private final Workload workload = Workload.of(Workload.VOLATILITY);
    private final Series[] series = new Series[SERIES];
    private int position;

    private void create(int rounds) {
        Arrays.setAll(series, index -> new Series("series " + index, workload.rule()));
        advance(rounds, 1, estimate -> {});
    }

    private int advance(int rounds, int threads, Consumer<Estimate> estimates) {
        int from = position;
        position += rounds * SERIES;
        IntStream.range(0, threads).parallel().forEach(thread -> {
            for (int at = from + thread; at < position; at += threads) {
                series[at % SERIES].accept(workload.tick(at, SERIES), estimates);
            }
        });
        return position;
    }

    Work stepping(int threads) {
        create(1);
        return Work.repeating(SERIES, () -> advance(1, threads, estimate -> {}));
    }

    double heapPerSeries() {
        long empty = heap();
        create(SETTLING_ROUNDS);
        // Using the array after the collection keeps the series from being collected.
        return (double) (heap() - empty) / series.length;
    }

    /** The bytes that a step allocates, with or without those that stay in its estimate. */
    double allocationPerStep(boolean withEstimate) {
        create(SETTLING_ROUNDS);
        List<Estimate> kept = new ArrayList<>(50 * SERIES);
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        advance(50, 1, kept::add);
        long allocated = threads.getCurrentThreadAllocatedBytes() - before;
        long with = heap();
        kept.clear();
        long leftOut = withEstimate ? 0 : with - heap();
        return Math.max(0, Math.rint((allocated - leftOut) / (50.0 * series.length)));
    }

    static long heap() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}
