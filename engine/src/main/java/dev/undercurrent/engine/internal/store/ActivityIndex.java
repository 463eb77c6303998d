package dev.undercurrent.engine.internal.store;

import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.serdes.internal.state.DamagedStateException;
import dev.undercurrent.serdes.internal.state.StoredFormat;
import dev.undercurrent.serdes.internal.state.StoredFormat.Kind;
import dev.undercurrent.serdes.internal.state.StoredIncidents;
import dev.undercurrent.serdes.internal.state.StoredSeries;
import dev.undercurrent.serdes.internal.state.StoredSeries.Activity;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** When each series of one task last had a tick, and whether it holds any. From that the timers learn which series are due, without loading any. */
public final class ActivityIndex {
    /** A stored time of activity may be this share of {@code expireAfter} or {@code silence} out of date, and at most an hour. */
    private static final int STALENESS_SHARE = 8;

    private static final long MAX_STALENESS_MILLIS = Duration.ofHours(1).toMillis();

    private final TaskContext context;
    private final IncidentIndex incidents;

    /** When each series that holds ticks last had one. */
    private final Map<String, Long> holding = new LinkedHashMap<>();

    private int count;

    /** The latest timestamp of any tick. It never goes back, so a producer whose clock is behind does not hold up the others' silences. */
    private long streamTime;

    private long streamTimeSeenAt;

    ActivityIndex(TaskContext context, IncidentIndex incidents) {
        this.context = context;
        this.incidents = incidents;
        long now = context.scheduler().now();
        streamTimeSeenAt = now;
        context.records().scan(Kind.ACTIVITY, (key, value) -> {
            String name = StoredFormat.name(key);
            Activity activity = read(value, now);
            count++;
            context.monitor().seriesFound(name);
            incidents.found(name, value);
            streamTime = Math.max(streamTime, activity.streamTime());
            if (activity.holding()) {
                holding.put(name, now);
            }
        });
        context.counts().addActive(count);
    }

    private Activity read(byte[] value, long now) {
        try {
            return StoredSeries.readActivity(value);
        } catch (DamagedStateException e) {
            // Assuming that the series holds ticks has it loaded, which writes this record again.
            return new Activity(now, streamTime, true, false);
        }
    }

    void add(String name) {
        context.monitor().seriesBegan(name);
        count++;
        context.counts().addActive(1);
    }

    /** Notes a tick with this timestamp. */
    void touch(LiveSeries live, long timestamp, long now) {
        if (timestamp > streamTime) {
            streamTime = timestamp;
            streamTimeSeenAt = now;
        }
        Activity stored = live.activity;
        long staleness = staleness(live.rule.rule());
        boolean holds = live.series.held() > 0;
        if (stored == null
                || stored.holding() != holds
                || stored.silenceNoted()
                || incidents.anyUnsent()
                || now - stored.processedAt() > staleness
                || streamTime - stored.streamTime() > staleness) {
            write(live.name, live, new Activity(now, streamTime, holds, false));
        }
        noteHolding(live, holds, now);
    }

    boolean has(String name) {
        return context.records().get(Kind.ACTIVITY, 0, name) != null;
    }

    /** Notes a series that has come from saved state. Its open incidents count as published, and so do those of the state that it replaces. */
    void imported(LiveSeries live) {
        long now = context.scheduler().now();
        boolean holds = live.series.held() > 0;
        if (context.durability() == Durability.JOURNALED) {
            Map<String, Incident> open = new LinkedHashMap<>();
            Stream.concat(incidents.published(live.name).stream(), live.series.openIncidents().stream())
                    .forEach(incident -> open.put(incident.id(), incident));
            StoredIncidents all = open.isEmpty()
                    ? StoredIncidents.NONE
                    : new StoredIncidents(live.rule.fingerprint(), List.copyOf(open.values()));
            context.records()
                    .put(
                            Kind.ACTIVITY,
                            0,
                            live.name,
                            StoredSeries.write(new Activity(now, streamTime, holds, false), all));
            incidents.note(live.name, all);
        }
        noteHolding(live, holds, now);
    }

    /** Notes the step of an empty window, which leaves the series as idle as it was. */
    void passEmptyWindow(LiveSeries live, long now) {
        Activity stored = stored(live.name, live);
        boolean holds = live.series.held() > 0;
        if (stored.holding() != holds || incidents.anyUnsent()) {
            write(
                    live.name,
                    live,
                    new Activity(stored.processedAt(), stored.streamTime(), holds, stored.silenceNoted()));
        }
        noteHolding(live, holds, now);
    }

    private void noteHolding(LiveSeries live, boolean holds, long now) {
        if (holds) {
            holding.put(live.name, now);
        } else {
            holding.remove(live.name);
        }
    }

    /** Notes that a series, if it could be loaded, holds nothing now. */
    public void released(String name, @Nullable LiveSeries live, long now) {
        holding.remove(name);
        if (live != null) {
            write(
                    name,
                    live,
                    new Activity(now, streamTime, false, stored(name, live).silenceNoted()));
        }
    }

    /** Notes that the silence of a series has been reported. It is not due again until it has had a tick. */
    public void silenceNoted(LiveSeries live) {
        Activity stored = stored(live.name, live);
        write(live.name, live, new Activity(stored.processedAt(), stored.streamTime(), stored.holding(), true));
    }

    /** Stores the open incidents of a series that has had no tick. {@code live} is null if it has no state left. */
    void storeIncidents(String name, @Nullable LiveSeries live) {
        write(name, live, stored(name, live));
    }

    private Activity stored(String name, @Nullable LiveSeries live) {
        if (live != null && live.activity != null) {
            return live.activity;
        }
        long now = context.scheduler().now();
        byte[] value = context.records().get(Kind.ACTIVITY, 0, name);
        return value == null ? new Activity(now, streamTime, false, false) : read(value, now);
    }

    private void write(String name, @Nullable LiveSeries live, Activity activity) {
        if (live != null) {
            live.activity = activity;
        }
        if (context.durability() == Durability.JOURNALED) {
            StoredIncidents open = live == null ? StoredIncidents.NONE : live.incidents();
            context.records().put(Kind.ACTIVITY, 0, name, StoredSeries.write(activity, open));
            incidents.note(name, open);
        }
    }

    private static long staleness(Rule rule) {
        return Math.min(
                MAX_STALENESS_MILLIS, Math.min(millis(rule.expireAfter()), millis(rule.silence())) / STALENESS_SHARE);
    }

    private static long millis(Optional<Duration> limit) {
        return limit.isPresent() ? limit.get().toMillis() : Long.MAX_VALUE;
    }

    public boolean isHolding(String name) {
        return holding.containsKey(name);
    }

    public boolean anyHolding() {
        return !holding.isEmpty();
    }

    /** The series that hold ticks and have had none for their rule's {@code grace}. */
    public List<String> pastGrace(long now) {
        return holding.entrySet().stream()
                .filter(entry -> now - entry.getValue()
                        >= context.rules()
                                .find(entry.getKey())
                                .flatMap(Rule::grace)
                                .orElse(Duration.ZERO)
                                .toMillis())
                .map(Map.Entry::getKey)
                .toList();
    }

    public List<String> expired(long now) {
        return idle(now, any -> true, rule -> millis(rule.expireAfter()));
    }

    /** The series whose {@linkplain Silences silence is due}, and has not been {@linkplain #silenceNoted noted}. */
    public List<String> newlySilent(long now) {
        Map<Rule, Long> limits = new HashMap<>();
        return idle(
                now,
                activity -> !activity.silenceNoted(),
                rule -> limits.computeIfAbsent(
                        rule, any -> millis(Silences.idleTimeDue(rule, Instant.ofEpochMilli(now)))));
    }

    /**
     * The series that have been idle for a limit of their rule's, both by the wall clock and by the records' timestamps. The first alone would
     * find all of them after a long stop, before the backlog is read, and the second alone would find those of a backfill.
     */
    private List<String> idle(long now, Predicate<Activity> wanted, ToLongFunction<Rule> limitMillis) {
        long streamNow = streamTime + (now - streamTimeSeenAt);
        List<String> found = new ArrayList<>();
        context.records().scan(Kind.ACTIVITY, (key, value) -> {
            String name = StoredFormat.name(key);
            Activity activity = read(value, now);
            long idle = Math.min(now - activity.processedAt(), streamNow - activity.streamTime());
            Rule rule = !activity.holding() && wanted.test(activity)
                    ? context.rules().find(name).orElse(null)
                    : null;
            if (rule != null && idle - staleness(rule) > limitMillis.applyAsLong(rule)) {
                found.add(name);
            }
        });
        return found;
    }

    void remove(String name) {
        incidents.note(name, StoredIncidents.NONE);
        context.records().remove(Kind.ACTIVITY, name);
        count--;
        context.counts().addActive(-1);
    }

    /** The task is closing, and its series no longer count against this instance. */
    void close() {
        context.counts().addActive(-count);
        count = 0;
    }
}
