package dev.undercurrent.engine.internal.store;

import dev.undercurrent.filters.Rule;
import dev.undercurrent.serdes.internal.state.DamagedStateException;
import dev.undercurrent.serdes.internal.state.StoredFormat;
import dev.undercurrent.serdes.internal.state.StoredFormat.Activity;
import dev.undercurrent.serdes.internal.state.StoredFormat.Kind;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** When each series of one task last had a tick, and whether it holds any. From that the timers learn which series are due, without loading any. */
public final class ActivityIndex {
    /** A stored time of activity may be this share of {@code expireAfter} or {@code silence} out of date, and at most an hour. */
    private static final int STALENESS_SHARE = 8;

    private static final long MAX_STALENESS_MILLIS = Duration.ofHours(1).toMillis();

    private final TaskContext context;

    /** When each series that holds ticks last had one. */
    private final Map<String, Long> holding = new LinkedHashMap<>();

    /** The series whose present silence has been dealt with, so that they need not be loaded again. */
    private final Set<String> silent = new HashSet<>();

    private int count;

    /** The latest timestamp of any tick. It never goes back, so a producer whose clock is behind does not hold up the others' silences. */
    private long streamTime;

    private long streamTimeSeenAt;

    ActivityIndex(TaskContext context) {
        this.context = context;
        long now = context.scheduler().now();
        streamTimeSeenAt = now;
        context.records().scan(Kind.ACTIVITY, (key, value) -> {
            String name = StoredFormat.name(key);
            Activity activity = read(value, now);
            count++;
            context.monitor().seriesFound(name);
            streamTime = Math.max(streamTime, activity.streamTime());
            if (activity.holding()) {
                holding.put(name, now);
            }
        });
        context.counts().addActive(count);
    }

    private Activity read(byte[] value, long now) {
        try {
            return StoredFormat.readActivity(value);
        } catch (DamagedStateException e) {
            // Assuming that the series holds ticks has it loaded, which writes this record again.
            return new Activity(now, streamTime, true);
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
        silent.remove(live.name);
        Activity stored = live.activity;
        long staleness = staleness(live.rule.rule());
        boolean holds = live.series.held() > 0;
        if (stored == null
                || stored.holding() != holds
                || now - stored.processedAt() > staleness
                || streamTime - stored.streamTime() > staleness) {
            write(live, new Activity(now, streamTime, holds));
        }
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
            write(live, new Activity(now, streamTime, false));
        }
    }

    private void write(LiveSeries live, Activity activity) {
        live.activity = activity;
        if (context.durability() == Durability.JOURNALED) {
            context.records().put(Kind.ACTIVITY, 0, live.name, StoredFormat.write(activity));
        }
    }

    private static long staleness(Rule rule) {
        return Math.min(
                MAX_STALENESS_MILLIS, Math.min(millis(rule.expireAfter()), millis(rule.silence())) / STALENESS_SHARE);
    }

    private static long millis(Optional<Duration> limit) {
        return limit.isPresent() ? limit.get().toMillis() : Long.MAX_VALUE;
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
        return idle(now, Rule::expireAfter);
    }

    /** The series that have been idle for their rule's {@code silence}, and have not been {@linkplain #silenceNoted noted}. */
    public List<String> newlySilent(long now) {
        return idle(now, Rule::silence).stream()
                .filter(name -> !silent.contains(name))
                .toList();
    }

    public void silenceNoted(String name) {
        silent.add(name);
    }

    /**
     * The series that have been idle for a limit of their rule's, both by the wall clock and by the records' timestamps. The first alone would
     * find all of them after a long stop, before the backlog is read, and the second alone would find those of a backfill.
     */
    private List<String> idle(long now, Function<Rule, Optional<Duration>> limitOf) {
        long streamNow = streamTime + (now - streamTimeSeenAt);
        List<String> found = new ArrayList<>();
        context.records().scan(Kind.ACTIVITY, (key, value) -> {
            String name = StoredFormat.name(key);
            Activity activity = read(value, now);
            long idle = Math.min(now - activity.processedAt(), streamNow - activity.streamTime());
            Rule rule = !activity.holding() ? context.rules().find(name).orElse(null) : null;
            if (rule != null && idle - staleness(rule) > millis(limitOf.apply(rule))) {
                found.add(name);
            }
        });
        return found;
    }

    void remove(String name) {
        silent.remove(name);
        context.records().remove(Kind.ACTIVITY, name, (key, value) -> {});
        count--;
        context.counts().addActive(-1);
    }

    /** The task is closing, and its series no longer count against this instance. */
    void close() {
        context.counts().addActive(-count);
        count = 0;
    }
}
