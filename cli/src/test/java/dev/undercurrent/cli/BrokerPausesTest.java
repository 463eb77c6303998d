package dev.undercurrent.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Metrics and the page are read without a break while transactions are lost and stores are closed. */
class BrokerPausesTest extends OnOneBroker {
    private static final int SERIES = 8;

    /** Longer than a transaction and a session may last. */
    private static final int LONG_PAUSE_MILLIS = 15_000;

    private static final String RULES = "series: [{model: kitagawa, filter: {particles: 100}}]\n";

    private volatile boolean running;

    private static String tick(int number) {
        return "{\"series\": \"s%d\", \"time\": %d, \"value\": %d}"
                .formatted(number % SERIES, 1_600_000_000 + number / SERIES, number % 11);
    }

    /** Repeats some work, with a pause between, until the test ends it. Gives the number of rounds. */
    private CompletableFuture<Integer> repeat(int pauseMillis, IntConsumer work) {
        return CompletableFuture.supplyAsync(
                () -> {
                    int round = 0;
                    for (; running; round++) {
                        work.accept(round);
                        LockSupport.parkNanos(Duration.ofMillis(pauseMillis).toNanos());
                    }
                    return round;
                },
                task -> new Thread(task).start());
    }

    @Tag("slow")
    @Test
    void theServiceLivesThroughPausesAndRestartsAndGivesAnUndisturbedRunsOutput() throws IOException {
        assertSurvives(8);
    }

    @Tag("soak")
    @Test
    void itLivesThroughTwentyOfThem() throws IOException {
        assertSurvives(20);
    }

    private void assertSurvives(int faults) throws IOException {
        running = true;
        try (Deployment deployment = deploy("paused-" + faults, RULES)) {
            Child service = deployment.launch("a").awaitOutput("is running");
            String url = Http.url(service);
            CompletableFuture<Integer> ticks = repeat(20, number -> {
                Future<?> unused =
                        producer.send(new ProducerRecord<>(deployment.input(), "s" + number % SERIES, tick(number)));
            });
            CompletableFuture<Integer> reads = repeat(
                    50,
                    round -> Stream.of("/metrics", "/overview", "/series", "/")
                            .forEach(route -> assertThat(Http.get(url + route).statusCode())
                                    .isEqualTo(200)));
            try {
                // A fault may fall between two transactions, so more follow until one has been lost.
                for (int fault = 0; fault < faults || (fault < 2 * faults && lostTransactions(url) == 0); fault++) {
                    deployment.awaitEstimates(deployment.estimateCount() + 1);
                    disturb(fault);
                    assertThat(service.alive()).as(service::output).isTrue();
                }
            } finally {
                running = false;
            }

            int sent = done(ticks);
            assertThat(done(reads)).isGreaterThan(faults);
            deployment.assertSameAsFilter(sent, SERIES, BrokerPausesTest::tick);
            assertThat(lostTransactions(url)).isPositive();
            assertThat(Http.get(url + "/metrics").body())
                    .contains("kafka_stream_state_uncommitted_bytes{", "kafka_stream_state_block_cache_usage{");
        }
    }

    private static double lostTransactions(String url) {
        return Http.metric(url, "undercurrent_lost_transactions_total");
    }

    private void disturb(int fault) {
        if (fault % 4 == 3) {
            broker.restart();
        } else {
            broker.pause();
            Child.sleep(fault % 2 == 0 ? LONG_PAUSE_MILLIS : 2000);
            broker.resume();
        }
    }
}
