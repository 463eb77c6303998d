package dev.undercurrent.service.internal.notify;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * One partition of the incidents topic, as one receiver stands with it: the records that are still to be dealt with, the open incidents
 * that it has been told of, and those that are held back as old. It is rebuilt by reading the partition from its beginning.
 */
final class PartitionQueue {
    /** A series' estimates can be read a moment before the closing that was committed with them, so an old opening waits this long more. */
    private static final Duration SETTLE = Duration.ofSeconds(5);

    /** A held opening is judged again after a pause that doubles from the first of these to the second. */
    private static final Duration FIRST_PAUSE = Duration.ofMillis(250);

    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(8);

    /** An opening that is held back until its series has caught up with the present. */
    private static final class Held {
        final Notice opening;
        Instant nextLook = Instant.MIN;
        Duration pause = FIRST_PAUSE;
        boolean caughtUp;

        Held(Notice opening) {
            this.opening = opening;
        }
    }

    private final Checkpoint start;
    private final HistoryRule rule;
    private final DeliveryMonitor monitor;
    private final Deque<Notice> unsent = new ArrayDeque<>();
    private final Map<String, Notice> announced = new LinkedHashMap<>();
    private final Map<String, Held> held = new LinkedHashMap<>();
    private long position;
    private boolean atEnd;
    private boolean rebuilt;

    PartitionQueue(Checkpoint start, Function<String, RecentTicks> ticks, DeliveryMonitor monitor) {
        this.start = start;
        this.rule = new HistoryRule(start.since(), ticks);
        this.monitor = monitor;
    }

    /** Takes the partition's next record. One from before the checkpoint only says which incidents are open. */
    void add(ConsumerRecord<byte[], byte[]> record) {
        if (record.value() == null) {
            return;
        }
        boolean dealtWith = record.offset() < start.offset();
        try {
            Notice notice = Notice.of(record);
            if (dealtWith) {
                recall(notice);
            } else {
                unsent.add(notice);
            }
        } catch (IOException e) {
            if (!dealtWith) {
                monitor.unreadable(record.partition(), record.offset());
            }
        }
    }

    private void recall(Notice notice) {
        announced.remove(notice.id());
        held.remove(notice.id());
        if (notice.opens() && start.holds(notice.offset())) {
            held.put(notice.id(), new Held(notice));
        } else if (notice.opens()) {
            announced.put(notice.id(), notice);
        }
    }

    /** Notes the offset that will be read next, and whether that is the end of what has been committed. */
    void readUpTo(long next, boolean end) {
        position = next;
        atEnd = end;
        rebuilt |= end;
    }

    /** Removes and returns the next records to send: about {@code most}, as a closing may bring its opening with it. */
    List<Notice> take(int most, Instant now) {
        List<Notice> due = new ArrayList<>();
        while (due.size() < most && !unsent.isEmpty()) {
            Notice notice = unsent.remove();
            due.addAll(notice.opens() ? open(notice) : close(notice));
        }
        // Until the end has been read, the closing of a held incident may be among the rest.
        if (atEnd && unsent.isEmpty()) {
            for (Iterator<Held> each = held.values().iterator(); due.size() < most && each.hasNext(); ) {
                Held old = each.next();
                if (isDue(old, now)) {
                    each.remove();
                    announced.put(old.opening.id(), old.opening);
                    due.add(old.opening);
                }
            }
        }
        return due;
    }

    private List<Notice> open(Notice opening) {
        if (announced.containsKey(opening.id()) || rule.isNews(opening)) {
            held.remove(opening.id());
            announced.put(opening.id(), opening);
            return List.of(opening);
        }
        held.put(opening.id(), new Held(opening));
        return List.of();
    }

    private List<Notice> close(Notice closing) {
        Held old = held.remove(closing.id());
        if (old == null && (announced.remove(closing.id()) != null || rule.isNewsAlone(closing))) {
            return List.of(closing);
        }
        if (old != null && rule.isNews(old.opening, closing)) {
            return List.of(old.opening, closing);
        }
        monitor.leftOutAsHistory(old == null ? 1 : 2);
        return List.of();
    }

    private boolean isDue(Held old, Instant now) {
        if (now.isBefore(old.nextLook)) {
            return false;
        }
        if (old.caughtUp || rule.isNews(old.opening)) {
            return true;
        }
        old.caughtUp = rule.hasCaughtUp(old.opening, now);
        old.nextLook = now.plus(old.caughtUp ? SETTLE : old.pause);
        old.pause = Collections.min(List.of(old.pause.multipliedBy(2), LONGEST_PAUSE));
        return false;
    }

    int unsent() {
        return unsent.size();
    }

    int held() {
        return held.size();
    }

    /** Whether the end of the partition has been reached once, before which it is not known what is open. */
    boolean rebuilt() {
        return rebuilt;
    }

    /** The openings that have been sent, without those whose closing has been read. */
    List<Notice> stillOpen() {
        Map<String, Notice> open = new LinkedHashMap<>(rebuilt ? announced : Map.of());
        unsent.stream().filter(notice -> !notice.opens()).forEach(closing -> open.remove(closing.id()));
        return List.copyOf(open.values());
    }

    /** What to commit once all that was taken has been sent. */
    Checkpoint checkpoint() {
        if (position < start.offset()) {
            return start;
        }
        NavigableMap<Long, Long> ranges = held.isEmpty()
                ? new TreeMap<>()
                : Checkpoint.ranges(
                        offsets(held.values().stream().map(old -> old.opening)), offsets(announced.values().stream()));
        return new Checkpoint(unsent.isEmpty() ? position : unsent.element().offset(), start.since(), ranges);
    }

    private static NavigableSet<Long> offsets(Stream<Notice> notices) {
        return notices.map(Notice::offset).collect(Collectors.toCollection(TreeSet::new));
    }
}
