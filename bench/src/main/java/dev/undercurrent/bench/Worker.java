package dev.undercurrent.bench;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Scanner;
import java.util.stream.LongStream;

/** The JVM that is a {@link Side} for one measurement. Each build runs its own, so two can be compared whose internal classes differ. */
public final class Worker {
    /** The built checkout that this JVM belongs to. */
    static final Path CHECKOUT = Path.of(System.getProperty("checkout", "."));

    private static final int MOST_SPELLS = 16;

    private Worker() {}

    /** The command that runs a class of a checkout's benchmarks. */
    static ProcessBuilder java(Path checkout, List<String> options, String heap, Class<?> main, String... arguments) {
        List<String> words = new ArrayList<>(List.of(checkout + "/bench/java", "-Xms" + heap, "-Xmx" + heap));
        words.addAll(options);
        words.add(main.getName());
        words.addAll(List.of(arguments));
        return new ProcessBuilder(words);
    }

    public static void main(String[] arguments) {
        try {
            Measurement measurement = Measurement.valueOf(arguments[0]);
            Work work = measurement.setUp.call();
            warmUp(work, measurement.schedule);
            System.out.println("ready");
            for (Scanner turns = new Scanner(System.in, StandardCharsets.UTF_8); turns.hasNext(); ) {
                System.out.println(work.turn(turns.nextInt()));
            }
        } catch (Exception | Error e) {
            e.printStackTrace(System.err);
        }
        // A pipeline's threads would keep the JVM alive, and nothing that they hold is wanted again.
        System.exit(0);
    }

    /** Works until a spell has passed in which the JIT compiler was all but idle. */
    private static void warmUp(Work work, Schedule schedule) throws Exception {
        double spellNanos = schedule.spellMillis() * 1e6;
        double compiling = spellNanos;
        for (int spell = 0; spell < MOST_SPELLS && compiling > spellNanos / 8; spell++) {
            long before = nanosOfOwnThreads();
            for (long start = System.nanoTime(); System.nanoTime() - start < spellNanos; ) {
                work.turn(schedule.turnMillis() / 4);
                // The compiler needs the core more than the work does.
                Thread.sleep(schedule.turnMillis() / 4);
            }
            compiling = nanosOfOwnThreads() - before;
        }
    }

    /** The CPU time of the JVM's own threads, which is mostly compiling. The compiler's counter omits what is still under way. */
    private static long nanosOfOwnThreads() {
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toNanos()
                - LongStream.of(threads.getAllThreadIds())
                        .map(threads::getThreadCpuTime)
                        .sum();
    }
}
