package dev.undercurrent.filters.internal.series.events;

import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.internal.filter.estimate.Trouble;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.math.Rng;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns the openings and closings of one series' incidents into the records that users get, and holds them until the step is over. */
public final class IncidentRecords implements OpenIncidents.Listener {
    private static final DateTimeFormatter MINUTE = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm", Locale.ROOT);

    /** A time is written by a calendar only within this many seconds of 1970, which is over 30,000 years. */
    private static final long FURTHEST_SECOND = 1_000_000_000_000L;

    private final String series;
    private final ZoneId zone;
    private final List<Incident> waiting = new ArrayList<>(0);
    private Consumer<Incident> listener = incident -> {};

    /** Messages give times in {@code zone}. */
    public IncidentRecords(String series, ZoneId zone) {
        this.series = series;
        this.zone = zone;
    }

    /** The id of the incident that opens at a step. Stored incidents do not hold theirs, so this must never change. */
    public static String id(String series, Event.Kind kind, long step, @Nullable Instant time) {
        long hash = Rng.combine(Rng.key(Rng.key(0, kind.label()), series), step);
        return HexFormat.of()
                .toHexDigits(
                        time == null ? hash : Rng.combine(Rng.combine(hash, time.getEpochSecond()), time.getNano()));
    }

    public void reportTo(Consumer<Incident> hearer) {
        listener = hearer;
    }

    @Override
    public void opened(Trouble trouble) {
        waiting.add(opening(trouble));
    }

    @Override
    public void closed(Trouble.Closing closing) {
        Trouble trouble = closing.trouble();
        Instant end = closing.ending().endedAt().orElse(null);
        String course = closing.ending().reason() == Incident.Reason.ACCEPTED
                ? condition(trouble, "has been", "has had") + at(" since ", trouble.startedAt())
                : condition(trouble, "was", "had") + at(" from ", trouble.startedAt()) + at(" to ", end);
        String message =
                Words.printable(series) + outcome(closing) + " It " + course + ". At the start: " + trouble.sentence();
        waiting.add(record(trouble, closing.step(), closing.time(), message, Optional.of(closing.ending())));
    }

    /** Gives the listener the records that have come since the last call. */
    public void publish() {
        while (!waiting.isEmpty()) {
            listener.accept(waiting.remove(0));
        }
    }

    /** The record of an incident's opening. */
    public Incident opening(Trouble trouble) {
        String state = trouble.startedAt() == null
                ? condition(trouble, "is", "has")
                : condition(trouble, "has been", "has had");
        String message =
                Words.printable(series) + " " + state + at(" since ", trouble.startedAt()) + ". " + trouble.sentence();
        return record(trouble, trouble.step(), trouble.time(), message, Optional.empty());
    }

    private Incident record(
            Trouble trouble, long step, @Nullable Instant time, String message, Optional<Incident.Ending> ending) {
        return new Incident(
                id(series, trouble.kind(), trouble.step(), trouble.time()),
                series,
                trouble.kind(),
                Optional.ofNullable(trouble.direction()),
                trouble.severity(),
                Optional.ofNullable(trouble.startedAt()),
                step,
                Optional.ofNullable(time),
                message,
                ending,
                trouble.blame());
    }

    /** What is wrong with the series, with the verbs to be and to have in the caller's tense. */
    private static String condition(Trouble trouble, String be, String have) {
        boolean up = trouble.direction() == Incident.Direction.UP;
        return switch (trouble.kind()) {
            case ANOMALY ->
                (trouble.blame().isEmpty()
                                ? be
                                : have + " "
                                        + Words.printable(trouble.blame().get(0).name()))
                        + (up ? " higher than usual" : " lower than usual");
            case LOST_TRACK -> have + " unreliable estimates";
            case ABOVE -> be + " above its bound";
            case BELOW -> be + " below its bound";
            case SILENT -> be + " silent";
            case WILL_CROSS -> be + (up ? " heading for its upper bound" : " heading for its lower bound");
        };
    }

    private static String outcome(Trouble.Closing closing) {
        return switch (closing.ending().reason()) {
            case RECOVERED ->
                switch (closing.trouble().kind()) {
                    case ANOMALY -> " is back to normal.";
                    case LOST_TRACK -> " is followed by its filter again.";
                    case ABOVE, BELOW -> " is back within its bound.";
                    case SILENT -> " has ticks again.";
                    case WILL_CROSS -> " is no longer expected to cross its bound.";
                };
            case ACCEPTED -> " has not come back, and its change now counts as normal.";
            case RESET -> " was reset or has a new rule, which closes its incident.";
            case EXPIRED -> " has expired after a long time without ticks, which closes its incident.";
        };
    }

    /** A word and a time, or nothing if the ticks have no times. */
    private String at(String word, @Nullable Instant time) {
        if (time == null || Math.abs(time.getEpochSecond()) > FURTHEST_SECOND) {
            return "";
        }
        return word + MINUTE.format(time.atZone(zone)) + " " + (zone.equals(ZoneOffset.UTC) ? "UTC" : zone.getId());
    }
}
