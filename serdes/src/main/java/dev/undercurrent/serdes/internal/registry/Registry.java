package dev.undercurrent.serdes.internal.registry;

import static java.util.Objects.requireNonNull;

import dev.undercurrent.serdes.internal.config.ClientSettings;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A client of a schema registry, which fetches the schemas that records name by id, and caches them. Safe to share between
 * threads.
 *
 * <p>A registry that cannot be reached is called away. {@link #ready} is then false for an id that is not cached, so the caller
 * can wait and need not reject the record.
 *
 * <p>Garbage that happens to start like a framed record can name any id, so lookups that find nothing are rate-limited. Over
 * that limit, an id close to a known one waits for its turn, as it is probably a new schema. Any other is treated as unknown
 * without a lookup.
 */
public final class Registry {
    private static final Logger LOG = LoggerFactory.getLogger(Registry.class);

    /** The questions that may find nothing in a burst, and the time after which one more may. */
    private static final int BURST = 20;

    private static final long NANOS_PER_MISS = Duration.ofMillis(200).toNanos();

    /** Registries count their ids up, so a new schema's id is close to those in use. */
    private static final int NEAR = 100;

    /** Where Confluent's own registry, and its hosted one, start to count. */
    private static final List<Integer> FIRST_IDS = List.of(1, 100_001);

    /** How long an id stays unknown before it is asked for again. */
    private static final long UNKNOWN_NANOS = Duration.ofSeconds(5).toNanos();

    private static final int MAX_UNKNOWN = 100_000;
    private static final long RETRY_NANOS = Duration.ofSeconds(1).toNanos();
    private static final long WAIT_MILLIS = 100;

    private record Unknown(long since, String why) {}

    private final RegistryAddress address;
    private final RegistryApi api;
    private final Map<Integer, RegisteredSchema> known = new ConcurrentHashMap<>();

    /** Oldest first. This and the fields below are guarded by the registry's lock. */
    private final Map<Integer, Unknown> unknown = new LinkedHashMap<>();

    private CompletableFuture<?> question = CompletableFuture.completedFuture(null);
    private long retryAt = System.nanoTime();

    /** The time by which the misses so far are paid off. */
    private long missesPaidAt = System.nanoTime();

    private volatile Optional<String> away = Optional.empty();

    /** Validates the settings, and makes no connection yet. */
    public Registry(ClientSettings settings) {
        address = RegistryAddress.of(settings);
        api = new RegistryApi(address);
    }

    public static void validate(ClientSettings settings) {
        RegistryAddress.of(settings);
    }

    /** Why the last question went unanswered, if it did. */
    public Optional<String> whyAway() {
        return away;
    }

    /** Whether {@link #schema} would answer at once. If not, the registry is being asked. It waits only a moment. */
    public boolean ready(int id) {
        if (known.containsKey(id)) {
            return true;
        }
        try {
            ask(id).get(WAIT_MILLIS, TimeUnit.MILLISECONDS);
        } catch (TimeoutException stillAsking) {
            return false;
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        } catch (ExecutionException e) {
            throw new IllegalStateException(e.getCause());
        }
        return known.containsKey(id) || (away.isEmpty() && whyUnknown(id) != null);
    }

    private synchronized @Nullable String whyUnknown(int id) {
        Unknown answer = unknown.get(id);
        return answer == null ? null : answer.why;
    }

    /** Starts a question about the id if one is due and allowed, and returns the question that is under way. */
    private synchronized CompletableFuture<?> ask(int id) {
        long now = System.nanoTime();
        Unknown before = unknown.get(id);
        if (!question.isDone()
                || now - retryAt < 0
                || (away.isEmpty() && before != null && now - before.since < UNKNOWN_NANOS)) {
            return question;
        }
        if (away.isPresent() || missesPaidAt - now < BURST * NANOS_PER_MISS) {
            question = CompletableFuture.runAsync(() -> fetch(id), task -> {
                Thread thread = new Thread(task, "schema-registry");
                thread.setDaemon(true);
                thread.start();
            });
        } else if (before == null && !near(id)) {
            setUnknown(id, "is one of so many unknown ones that the registry was not asked for it");
        }
        return question;
    }

    private boolean near(int id) {
        return Stream.concat(FIRST_IDS.stream(), known.keySet().stream())
                .anyMatch(other -> Math.abs((long) id - other) <= NEAR);
    }

    private void fetch(int id) {
        try {
            api.schema(id).ifPresentOrElse(schema -> known.put(id, schema), () -> missed(id));
            answered();
        } catch (RegistryAwayException e) {
            unanswered(e);
        }
    }

    private synchronized void missed(int id) {
        long now = System.nanoTime();
        missesPaidAt = (missesPaidAt - now > 0 ? missesPaidAt : now) + NANOS_PER_MISS;
        setUnknown(id, "is unknown to the registry at " + address);
    }

    private void setUnknown(int id, String why) {
        unknown.remove(id);
        unknown.put(id, new Unknown(System.nanoTime(), why));
        if (unknown.size() > MAX_UNKNOWN) {
            unknown.remove(unknown.keySet().iterator().next());
        }
    }

    private synchronized void answered() {
        if (away.isPresent()) {
            LOG.info("The schema registry at {} answers", address);
        }
        away = Optional.empty();
    }

    private synchronized void unanswered(RegistryAwayException e) {
        Optional<String> why = Optional.of("waiting for the schema registry at " + address + ", as " + e.getMessage());
        if (!why.equals(away)) {
            LOG.warn("Records are {}. None is rejected for that", why.get());
        }
        away = why;
        retryAt = System.nanoTime() + RETRY_NANOS;
    }

    /** The schema with an id. It waits for as long as the registry is away, unless the id was {@link #ready}. */
    public RegisteredSchema schema(int id) throws RejectedException {
        while (!known.containsKey(id)) {
            String why = whyUnknown(id);
            if (why != null) {
                throw RejectedException.unreadable("the schema id " + id + " " + why);
            }
            if (!ready(id)) {
                pause();
            }
        }
        return requireNonNull(known.get(id));
    }

    /** Registers an Avro schema, and returns its id; empty while the registry is away. */
    public OptionalInt register(String subject, String schema) {
        synchronized (this) {
            if (System.nanoTime() - retryAt < 0) {
                return OptionalInt.empty();
            }
        }
        try {
            int id = api.register(subject, schema);
            answered();
            return OptionalInt.of(id);
        } catch (RegistryAwayException e) {
            unanswered(e);
            return OptionalInt.empty();
        }
    }

    /** Waits a moment before the registry is tried again. */
    public static void pause() {
        try {
            Thread.sleep(WAIT_MILLIS);
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }
}
