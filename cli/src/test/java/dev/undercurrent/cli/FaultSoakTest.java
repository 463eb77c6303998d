package dev.undercurrent.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Faults of every kind in a seeded random order, on three brokers: what is committed must equal an undisturbed run's. */
@Tag("soak")
class FaultSoakTest {
    private static final int FAULTS = Integer.getInteger("tests.faults", 200);
    private static final String RULES = Workload.RULES + Workload.SLOW_RULE;

    /** Those that take longest to recover from are the rarest. */
    private enum Fault {
        KILL(4),
        STOP(2),
        WIPE_STATE(2),
        EXPIRE_OFFSETS(2),
        PAUSE(5),
        PAUSE_PAST_THE_SESSION(1),
        SECOND_INSTANCE(3),
        THREAD_FAILS(5),
        THREAD_IS_LOST(1),
        TRANSACTION_TIMES_OUT(1),
        RELOAD(4),
        BAD_FILE(3),
        KILL_LEADER(2),
        PAUSE_BROKERS(3),
        RESTART_BROKERS(1),
        LONG_RELEASE(3);

        final int weight;

        Fault(int weight) {
            this.weight = weight;
        }
    }

    @TempDir
    Path folder;

    private final SplittableRandom random = new SplittableRandom(1);
    private ThreeBrokers brokers;
    private Workload workload;
    private Deployment deployment;
    private Path triggers;
    private Child first;
    private Optional<Child> second = Optional.empty();

    @Test
    void twoHundredFaultsChangeNothing() throws IOException {
        triggers = Files.createDirectories(folder.resolve("triggers"));
        try (ThreeBrokers started = new ThreeBrokers(folder);
                Workload feed = new Workload(started.address(), "ticks", 64);
                Deployment disturbed = new Deployment(folder, started.address(), "disturbed", "ticks", RULES);
                Deployment calm = new Deployment(folder, started.address(), "calm", "ticks", RULES)) {
            brokers = started;
            workload = feed;
            deployment = disturbed;
            configure("");
            first = deployment.launch("a");
            List<Fault> urn = Stream.of(Fault.values())
                    .flatMap(fault -> Collections.nCopies(fault.weight, fault).stream())
                    .toList();
            Map<Fault, Integer> counts = new EnumMap<>(Fault.class);
            for (int number = 0; number < FAULTS; number++) {
                Fault fault = urn.get(random.nextInt(urn.size()));
                // Half of the faults strike a service at work, and the others one that may still be recovering.
                boolean atWork = random.nextBoolean();
                int before = deployment.estimateCount();
                workload.sendSteps(20);
                workload.sendHeld("slow-" + random.nextInt(4), 2);
                if (atWork) {
                    deployment.awaitEstimates(before + 1);
                }
                System.out.println(Instant.now() + " fault " + number + ": " + fault);
                apply(fault);
                counts.merge(fault, 1, Integer::sum);
                assertThat(first.alive()).as(first::output).isTrue();
            }
            int ticks = workload.finish();
            Map<String, List<String>> found = deployment.finish(ticks);
            stopAll();
            calm.launch("a");
            await().atMost(Duration.ofMinutes(10)).until(() -> calm.count() >= ticks);
            Deployment.assertSame(found, calm.finish(ticks));
            System.out.println("FIGURE " + ticks + " ticks through " + counts);
        }
    }

    /** {@code more} is a further rule, which no series matches. */
    private void configure(String more) throws IOException {
        deployment.configure(RULES + more, "", Saboteur.settings(triggers));
    }

    private void apply(Fault fault) throws IOException {
        switch (fault) {
            case KILL -> relaunchAfter(first::close);
            case STOP -> relaunchAfter(first::stop);
            case WIPE_STATE -> {
                first.close();
                Utils.delete(deployment.dataDirectory("a").resolve("state").toFile());
                first = deployment.launch("a");
            }
            case EXPIRE_OFFSETS ->
                relaunchAfter(() -> {
                    stopAll();
                    deleteOffsets();
                });
            case PAUSE -> pause(random.nextInt(1, 2000));
            case PAUSE_PAST_THE_SESSION -> pause(12_000);
            case SECOND_INSTANCE -> {
                second.ifPresent(Child::close);
                second = second.isPresent() ? Optional.empty() : Optional.of(deployment.launch("b"));
            }
            case THREAD_FAILS -> trigger(Saboteur.THROW);
            case THREAD_IS_LOST -> loseThread();
            case TRANSACTION_TIMES_OUT -> trigger(Saboteur.STALL);
            case RELOAD ->
                configure("  - {match: 'none-" + random.nextInt(1000) + "', model: auto-level, expireAfter: 1s}\n");
            case BAD_FILE -> {
                awaitStarted();
                configure("  - {model: nonsense}\n");
                first.signal("HUP");
                Child.sleep(1500);
                configure("");
            }
            case KILL_LEADER -> brokers.killLeader();
            case PAUSE_BROKERS -> {
                brokers.pause();
                Child.sleep(random.nextInt(1, 4000));
                brokers.resume();
            }
            case RESTART_BROKERS -> brokers.restart();
            case LONG_RELEASE -> workload.sendHeld("slow-" + random.nextInt(4), 60);
        }
    }

    private void relaunchAfter(Runnable ending) {
        ending.run();
        first = deployment.launch("a");
    }

    private void stopAll() {
        first.stop();
        second.ifPresent(Child::stop);
        second = Optional.empty();
    }

    private void deleteOffsets() {
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", brokers.address()))) {
            await().atMost(Child.PATIENCE)
                    .until(() -> admin.deleteConsumerGroups(List.of("disturbed"))
                            .all()
                            .toCompletionStage()
                            .handle((none, e) -> e == null || e.getCause() instanceof GroupIdNotFoundException)
                            .toCompletableFuture()
                            .join());
        }
    }

    /** A bad file, or no clients, would rightly stop an instance that is starting. */
    private void awaitStarted() {
        Stream.concat(Stream.of(first), second.stream()).forEach(instance -> instance.awaitOutput("is running"));
    }

    private void pause(int millis) {
        first.signal("STOP");
        Child.sleep(millis);
        first.signal("CONT");
    }

    private void trigger(String name) throws IOException {
        Files.writeString(triggers.resolve(name), "");
    }

    private void loseThread() throws IOException {
        awaitStarted();
        trigger(Saboteur.NO_CLIENTS);
        trigger(Saboteur.THROW);
        workload.sendSteps(1);
        await().atMost(Child.PATIENCE).until(() -> !Files.exists(triggers.resolve(Saboteur.THROW)));
        Child.sleep(2000);
        Files.delete(triggers.resolve(Saboteur.NO_CLIENTS));
    }
}
