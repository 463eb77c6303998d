package dev.undercurrent.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.cli.internal.ProgressLog;
import dev.undercurrent.filters.Fitter;
import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.Tick;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What a log shows of long work. The clock is the test's own. */
class ProgressLogTest {
    private final List<String> lines = new ArrayList<>();

    private Progress reportingEvery(int seconds) {
        AtomicLong clock = new AtomicLong();
        return new ProgressLog(lines::add, () -> clock.getAndAdd(TimeUnit.SECONDS.toNanos(seconds)));
    }

    @Test
    void aTaskIsNamedOnceAndThenGivesItsShareEveryFiveSeconds() {
        Progress log = reportingEvery(1);
        IntStream.rangeClosed(1, 16).forEach(done -> log.report("Sampling", done, 16));

        assertThat(lines)
                .containsExactly(
                        "Sampling",
                        "Sampling, after 5 s: 37%, with about 8 s left",
                        "Sampling, after 10 s: 68%, with about 5 s left");
    }

    @Test
    void aSlowFitGivesTheLikelihoodThatItHasReached() {
        List<Tick> ticks = new Random(1).doubles(100).mapToObj(Tick::of).toList();
        Fitter.of(Map.of("model", "local-level"))
                .reportingTo(reportingEvery(10))
                .fit("a", ticks);

        assertThat(lines)
                .containsOnlyOnce("Fitting")
                .anyMatch(line -> line.matches(
                        "Fitting, after 10 s: .*step 2, log-likelihood -\\d+\\.\\d+, with about \\d+ s left.*"));
    }
}
