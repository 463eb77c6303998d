package dev.undercurrent.serdes.internal.registry;

import static java.util.Objects.requireNonNull;

import dev.undercurrent.filters.internal.io.settings.Durations;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.config.ClientSettings;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.time.Duration;
import java.util.Comparator;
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
 * A client of a schema registry, which fetches the schemas that records name, and caches them. Safe to share between threads.
 *
 * <p>A record is rejected only if it is at fault, and otherwise {@link #ready} is false, so that the caller can wait:
 *
 * <ul>
 *   <li>A registry that cannot be reached, refuses us, or seems to hide a schema from us is called away. The record waits without limit.
 *   <li>An id that the registry does not know may be so new that this instance of it has not heard of it. The record waits for the
 *       settings' patience.
 * </ul>
 *
 * <p>Garbage that happens to start like a framed record can name any id, so lookups that find nothing are rate-limited. Over that limit,
 * an id close to a known one waits for its turn, as it is probably a new schema. Any other is treated as unknown without a lookup.
 */
public final class Registry {
    private static final Logger LOG = LoggerFactory.getLogger(Registry.class);

    /** The questions that may find nothing in a burst, and the time after which one more may. */
    private static final int BURST = 20;

    private static final long NANOS_PER_MISS = Duration.ofMillis(200).toNanos();

    /** Registries count their ids up, so a new schema's id is close to those in use. */
    private static final int NEAR = 100;

    /** Where Confluent's own registry, and its hosted one, start to count. */
    private static final List<Long> FIRST_IDS = List.of(1L, 100_001L);

    /** No registry has counted this far. Nearly all garbage names a larger id, or a negative one. */
    private static final long LARGEST_ID = 1 << 24;

    /** After a wait that was in vain, only ids close to a known one are waited for during this time. */
    private static final long DISTRUST_NANOS = Duration.ofMinutes(10).toNanos();

    /** How long an id stays unknown before it is asked for again. */
    private static final long UNKNOWN_NANOS = Duration.ofSeconds(5).toNanos();

    private static final int MAX_UNKNOWN = 100_000;
    private static final long RETRY_NANOS = Duration.ofSeconds(1).toNanos();
    private static final long WAIT_MILLIS = 100;

    /** An id that has not been found, and when it was first and last asked for. {@code why} is null while its records still wait. */
    private record Miss(long first, long last, @Nullable String why) {}

    private final RegistrySettings settings;
    private final ConfluentApi confluent;
    private final ApicurioApi apicurio;
    private final Map<SchemaId, RegisteredSchema> known = new ConcurrentHashMap<>();

    /** Oldest first. This and the fields below are guarded by the registry's lock. */
    private final Map<SchemaId, Miss> misses = new LinkedHashMap<>();

    private CompletableFuture<?> question = CompletableFuture.completedFuture(null);
    private long retryAt = System.nanoTime();
    private long trustingAt = System.nanoTime();

    /** The time by which the misses so far are paid off. */
    private long missesPaidAt = System.nanoTime();

    private volatile Optional<String> away = Optional.empty();

    /** Validates the settings, and makes no connection yet. */
    public Registry(ClientSettings section) {
        settings = RegistrySettings.of(section);
        Connection connection = new Connection(settings);
        confluent = new ConfluentApi(connection, settings);
        apicurio = new ApicurioApi(connection, settings);
    }

    public static void validate(ClientSettings section) {
        RegistrySettings.of(section);
    }

    /** Why the last question went unanswered, if it did. */
    public Optional<String> whyAway() {
        return away;
    }

    /** Whether {@link #schema} would answer at once. If not, the registry is being asked. It waits only a moment. */
    public boolean ready(SchemaId id) {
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

    private synchronized @Nullable String whyUnknown(SchemaId id) {
        Miss miss = misses.get(id);
        return miss == null ? null : miss.why;
    }

    /** Starts a question about the id if one is due and allowed, and returns the question that is under way. */
    private synchronized CompletableFuture<?> ask(SchemaId id) {
        long now = System.nanoTime();
        Miss before = misses.get(id);
        boolean askedLately = away.isEmpty()
                && before != null
                && now - before.last < (before.why == null ? RETRY_NANOS : UNKNOWN_NANOS);
        if (!question.isDone() || now - retryAt < 0 || askedLately) {
            return question;
        }
        if (away.isPresent() || missesPaidAt - now < BURST * NANOS_PER_MISS) {
            question = CompletableFuture.runAsync(() -> fetch(id), task -> {
                Thread thread = new Thread(task, "schema-registry");
                thread.setDaemon(true);
                thread.start();
            });
        } else if (before == null && !near(id)) {
            note(id, new Miss(now, now, "is one of so many unknown ones that the registry was not asked for it"));
        }
        return question;
    }

    /** Whether the id is close to one that is in use. A GUID is, once the producers are known to write GUIDs. */
    private boolean near(SchemaId id) {
        Stream<Long> inUse = known.keySet().stream()
                .filter(other -> other.kind() == id.kind())
                .map(SchemaId::number);
        return id.kind() == SchemaId.Kind.GUID
                ? inUse.findAny().isPresent()
                : id.number() > 0
                        && Stream.concat(FIRST_IDS.stream(), inUse)
                                .anyMatch(other -> Math.abs(id.number() - other) <= NEAR);
    }

    private void fetch(SchemaId id) {
        try {
            Optional<RegisteredSchema> found = lookUp(id);
            if (found.isPresent()) {
                known.put(id, found.get());
                forget(id);
            } else {
                missed(id, mayBeReal(id) && isHidden(id));
            }
            answered();
        } catch (RegistryAwayException e) {
            unanswered(e);
        }
    }

    private Optional<RegisteredSchema> lookUp(SchemaId id) throws RegistryAwayException {
        return id.kind() == SchemaId.Kind.ID || id.kind() == SchemaId.Kind.GUID
                ? confluent.schema(id)
                : apicurio.schema(id);
    }

    private static boolean mayBeReal(SchemaId id) {
        return id.kind() == SchemaId.Kind.GUID || (id.number() > 0 && id.number() < LARGEST_ID);
    }

    /**
     * Karapace answers a user who may not read a schema as if there were none. That shows in one of two ways: it denies a schema
     * of the same subject that it has given before, or it leaves the subject out of its list.
     */
    private boolean isHidden(SchemaId id) throws RegistryAwayException {
        if (id.kind() != SchemaId.Kind.ID || !settings.logsIn() || !settings.waitsForHidden()) {
            return false;
        }
        Optional<SchemaId> given = known.keySet().stream()
                .filter(other -> other.scope().equals(id.scope()))
                .max(Comparator.comparingLong(SchemaId::number));
        return given.isPresent() ? lookUp(given.get()).isEmpty() : confluent.omits(id.scope());
    }

    private synchronized void missed(SchemaId id, boolean hidden) throws RegistryAwayException {
        if (hidden) {
            forget(id);
            throw new RegistryAwayException(
                    "it shows us neither the schema " + id + " nor the subject " + Words.printable(id.scope())
                            + ". An access rule may hide them: let our user read that subject. If the records are at fault, set the registry's key hidden to reject");
        }
        long now = System.nanoTime();
        missesPaidAt = (missesPaidAt - now > 0 ? missesPaidAt : now) + NANOS_PER_MISS;
        Miss before = misses.get(id);
        boolean waiting = before == null ? near(id) || (mayBeReal(id) && now - trustingAt >= 0) : before.why == null;
        long first = before == null ? now : before.first;
        if (waiting && now - first < settings.patience().toNanos()) {
            if (before == null) {
                LOG.info(
                        "The schema registry at {} does not know the {} yet. Its records wait for up to {}",
                        settings,
                        id,
                        Durations.format(settings.patience()));
            }
            note(id, new Miss(first, now, null));
        } else {
            trustingAt = waiting ? now + DISTRUST_NANOS : trustingAt;
            note(id, new Miss(first, now, "is unknown to the registry at " + settings));
        }
    }

    private void note(SchemaId id, Miss miss) {
        misses.remove(id);
        misses.put(id, miss);
        if (misses.size() > MAX_UNKNOWN) {
            misses.remove(misses.keySet().iterator().next());
        }
    }

    private synchronized void forget(SchemaId id) {
        misses.remove(id);
    }

    private synchronized void answered() {
        if (away.isPresent()) {
            LOG.info("The schema registry at {} answers", settings);
        }
        away = Optional.empty();
    }

    private synchronized void unanswered(RegistryAwayException e) {
        Optional<String> why = Optional.of("waiting for the schema registry at " + settings + ", as " + e.getMessage());
        if (!why.equals(away)) {
            LOG.warn("Records are {}. None is rejected for that", why.get());
        }
        away = why;
        retryAt = System.nanoTime() + RETRY_NANOS;
    }

    /** The schema with an id. It waits for as long as the registry is away, unless the id was {@link #ready}. */
    public RegisteredSchema schema(SchemaId id) throws RejectedException {
        while (!known.containsKey(id)) {
            String why = whyUnknown(id);
            if (why != null) {
                throw RejectedException.unreadable("the schema " + id + " " + why);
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
            int id = confluent.register(subject, schema);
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
