package dev.undercurrent.filters.internal.series.assembly;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.series.SequenceNumbers;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.IntStream;

/**
 * The event time of one window or group. Each source has a clock of its own, which is the latest time of its ticks. The sources are a group's
 * members, or the series that feed a window. As in Flink, the watermark is the slowest of their clocks.
 *
 * <p>A source that has had no tick for {@code idleAfter} is idle. Its clock then runs on with the wall clock, {@code idleAfter} behind the
 * leader's. Only {@link #runOn} looks at the wall clock, so the windows of a file or a backlog depend on the ticks alone.
 */
final class Clocks {
    /** The most series of a window with {@code by} that are awaited one by one. With more, it always waits {@code idleAfter}. */
    static final int MAX_SOURCES = 1000;

    /** A tick that is further ahead of its source's clock than this, and than {@link #JUMP_WINDOWS} windows, may have a wrong time. */
    private static final long JUMP = Micros.of(Duration.ofMinutes(30));

    private static final int JUMP_WINDOWS = 30;

    /** Event times are in {@link Micros}, and {@code seenAt} is in epoch milliseconds by the wall clock. */
    static final class Source {
        /** The series that last fed it, or empty if none has. */
        private String series = "";

        private long clock = Micros.NONE;

        /** The time of its last tick if that was a jump, which moves the clock only once the next tick bears it out. */
        private long doubted = Micros.NONE;

        private long seenAt;
        private boolean hasOneTick;
        private final SequenceNumbers numbers = new SequenceNumbers();

        private void read(StateReader in) {
            series = in.text();
            clock = in.int64();
            doubted = in.int64();
            seenAt = in.int64();
            hasOneTick = in.flag();
            numbers.read(in);
        }

        String series() {
            return series;
        }

        /** Whether it has had this number, other than so long ago that its counter must have started again. */
        boolean hasHad(long number, long time) {
            return numbers.contains(number) && !(numbers.longAgo(number) && time > clock);
        }
    }

    private final Entry entry;
    private final long jump;
    private final Map<String, Source> sources = new LinkedHashMap<>();

    /** Whether sources that are not in the table may yet send ticks. That is so under {@code by} at the start, and while the table is full. */
    private boolean awaitsOthers;

    private long startedAt;

    /** The fastest clock, and when it last had a tick. */
    private long leader = Micros.NONE;

    private long leaderSeenAt;
    private long watermark = Micros.NONE;

    /** These two serve only a file, and are not stored. */
    private String lastSeries = "";

    private boolean takeTurns;

    Clocks(Entry entry, long now) {
        this.entry = entry;
        jump = Math.max(JUMP, JUMP_WINDOWS * Micros.of(entry.timing().every()));
        leaderSeenAt = now;
        awaitsOthers = takesAnySource();
        startedAt = now;
        if (entry instanceof GroupEntry group) {
            for (String member : group.members()) {
                sources.computeIfAbsent(member, any -> new Source()).seenAt = now;
            }
        }
    }

    private boolean takesAnySource() {
        return entry instanceof WindowEntry && entry.joins();
    }

    private String nameOf(Feeding feeding) {
        return entry instanceof GroupEntry group ? group.members().get(feeding.member()) : feeding.series();
    }

    /** The source of a series. One that is new counts only once it has {@linkplain #advance advanced}. */
    Source of(Feeding feeding) {
        Source source = sources.get(nameOf(feeding));
        return source == null ? new Source() : source;
    }

    long watermark() {
        return watermark;
    }

    /** The event time by which a source's ticks are late. Its own clock counts, so that the pace of the others does not decide it. */
    long timeFor(Source source) {
        return Math.max(watermark, source.clock);
    }

    /** The latest time of any tick, but for a jump that later ticks did not bear out. */
    long latest() {
        return sources.values().stream().mapToLong(source -> source.doubted).reduce(leader, Math::max);
    }

    /** Takes note of a tick that has been accepted. */
    void advance(Source source, Feeding feeding, OptionalLong number, long time, long now) {
        if (source.series.isEmpty()) {
            if (sources.size() < MAX_SOURCES) {
                sources.putIfAbsent(nameOf(feeding), source);
            } else {
                awaitsOthers = true;
            }
        }
        if (!feeding.series().equals(source.series)
                || (number.isPresent() && source.numbers.contains(number.getAsLong()))) {
            source.numbers.clear();
        }
        number.ifPresent(source.numbers::add);
        source.hasOneTick = source.series.isEmpty();
        takeTurns |= !source.hasOneTick && !feeding.series().equals(lastSeries);
        lastSeries = feeding.series();
        source.series = feeding.series();
        source.seenAt = now;
        long before = source.clock;
        long reference = Math.max(watermark, before == Micros.NONE ? leader : before);
        long confirmed = Math.min(source.doubted, time);
        boolean jumps = reference != Micros.NONE && time - Math.max(reference, confirmed) > jump;
        source.clock = Math.max(before, jumps ? confirmed : time);
        source.doubted = jumps ? time : Micros.NONE;
        if (source.clock >= leader && (!jumps || source.clock > before)) {
            leader = source.clock;
            leaderSeenAt = now;
        }
        // Only the slowest source can move the watermark.
        if (before <= watermark) {
            followSlowest();
        }
    }

    /**
     * Takes note of a tick that was late. If its source is only behind, and its time moves on, it is awaited again. Otherwise one pause would make every
     * later tick of a delayed series late. A source whose time stands still, or is far in the past, holds nobody up.
     */
    void noteLate(Source source, Feeding feeding, long time, long now) {
        if (time > source.clock && watermark - time < Micros.of(entry.timing().maxAhead())) {
            advance(source, feeding, OptionalLong.empty(), time, now);
        }
    }

    /** Takes back a source's only tick as its clock, if this one shows that to have been far ahead. No window may have closed. */
    void doubtFirstTick(Source source, long time) {
        if (source.hasOneTick && source.clock - time > jump) {
            source.clock = Micros.NONE;
            watermark = Micros.NONE;
            leader = sources.values().stream()
                    .mapToLong(each -> each.clock)
                    .max()
                    .orElse(Micros.NONE);
        }
    }

    /** Whether some source has had a tick again after another had one, as in an input that is in order of time. */
    boolean takeTurns() {
        return takeTurns;
    }

    private void followSlowest() {
        if (!awaitsOthers && !sources.isEmpty()) {
            long slowest = Long.MAX_VALUE;
            for (Source each : sources.values()) {
                slowest = Math.min(slowest, each.clock);
            }
            watermark = Math.max(watermark, slowest);
        }
    }

    /** Lets the clocks of idle sources run on, given the wall-clock time up to which all input has been read. */
    void runOn(long caughtUpTo) {
        if (leader == Micros.NONE) {
            return;
        }
        long idleSince = caughtUpTo - entry.timing().idleAfter().toMillis();
        long idleClock = leader + (idleSince - leaderSeenAt) * Micros.PER_MILLI;
        long slowest = awaitsOthers || sources.isEmpty() ? idleClock : Long.MAX_VALUE;
        if (awaitsOthers && startedAt > idleSince) {
            return;
        }
        for (Source source : sources.values()) {
            slowest = Math.min(slowest, source.seenAt <= idleSince ? Math.max(source.clock, idleClock) : source.clock);
        }
        watermark = Math.max(watermark, slowest);
        if (takesAnySource()) {
            // Hosts and pods come and go, and one that has gone must not delay the rest for ever.
            sources.values().removeIf(source -> source.seenAt <= idleSince && source.clock <= watermark);
            followSlowest();
        }
    }

    /** Says that a window has closed, so that the sources that were there at the start are known. */
    void windowClosed() {
        if (awaitsOthers && sources.size() < MAX_SOURCES) {
            awaitsOthers = false;
            followSlowest();
        }
    }

    /** The wall-clock time before which {@link #runOn} cannot bring the watermark to this event time, unless ticks come. */
    long earliestToReach(long time) {
        return leaderSeenAt + entry.timing().idleAfter().toMillis() + Math.floorDiv(time - leader, Micros.PER_MILLI);
    }

    /** The members of a group that have had no tick. */
    List<String> neverSeen() {
        return sources.entrySet().stream()
                .filter(source -> source.getValue().series.isEmpty())
                .map(Map.Entry::getKey)
                .toList();
    }

    int size() {
        return sources.size();
    }

    void write(StateWriter out) {
        out.flag(awaitsOthers);
        out.int64(startedAt);
        out.int64(leader);
        out.int64(leaderSeenAt);
        out.int64(watermark);
        out.int32(sources.size());
        sources.forEach((name, source) -> {
            out.text(name);
            out.text(source.series);
            out.int64(source.clock);
            out.int64(source.doubted);
            out.int64(source.seenAt);
            out.flag(source.hasOneTick);
            source.numbers.write(out);
        });
    }

    /** The latest time of each series, from what {@link #write} gave. */
    static Map<String, Instant> timesIn(StateReader in) {
        in.flag();
        // These are the start, the leader and its wall-clock time, and the watermark.
        IntStream.range(0, 4).forEach(any -> in.int64());
        Map<String, Instant> times = new LinkedHashMap<>();
        for (int left = in.count(); left > 0; left--) {
            in.text();
            Source source = new Source();
            source.read(in);
            long time = Math.max(source.clock, source.doubted);
            if (time != Micros.NONE) {
                times.put(source.series, Micros.instant(time));
            }
        }
        return times;
    }

    /** Starts every wait by the wall clock again, for state that comes from another place and time. */
    void restartWaits(long now) {
        startedAt = now;
        leaderSeenAt = now;
        sources.values().forEach(source -> source.seenAt = now);
    }

    void read(StateReader in) {
        awaitsOthers = in.flag();
        startedAt = in.int64();
        leader = in.int64();
        leaderSeenAt = in.int64();
        watermark = in.int64();
        for (int left = in.count(); left > 0; left--) {
            sources.computeIfAbsent(in.text(), any -> new Source()).read(in);
        }
    }
}
