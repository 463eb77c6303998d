package dev.undercurrent.service.internal.notify;

import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.text.Json;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A Slack incoming webhook. People read it, so a storm is summed up, and messages come more slowly the longer it lasts. */
final class SlackReceiver implements Receiver {
    /** Slack takes one message a second. */
    private static final Duration SHORTEST_PAUSE = Duration.ofSeconds(1);

    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(30);

    /** A storm is over when nothing has come for this long after a pause. */
    private static final Duration QUIET = Duration.ofSeconds(10);

    /** Up to this many openings, and as many closings, are given in full. */
    private static final int MOST_IN_FULL = 5;

    /** A summary gives this many in full, and then the names of this many more series. */
    private static final int EXAMPLES = 3;

    private static final int NAMES = 20;

    /** In characters. A name with tags may have 8 KB, and Slack cuts a message off at 40,000. */
    private static final int LONGEST_SENTENCE = 1500;

    private static final int LONGEST_NAME = 150;

    private Duration pause = SHORTEST_PAUSE;
    private Instant stormUntil = Instant.MIN;

    @Override
    public int batchSize() {
        return 10_000;
    }

    @Override
    public Duration linger() {
        return SHORTEST_PAUSE;
    }

    @Override
    public Duration pauseAfter(Instant now) {
        pause = now.isAfter(stormUntil)
                ? SHORTEST_PAUSE
                : Collections.min(List.of(pause.multipliedBy(2), LONGEST_PAUSE));
        stormUntil = now.plus(pause).plus(QUIET);
        return pause;
    }

    @Override
    public byte[] body(List<Notice> notices, Instant now) {
        List<Incident> all = notices.stream().map(Notice::incident).toList();
        List<Incident> opened = all.stream().filter(Incident::open).toList();
        List<Incident> closed =
                all.stream().filter(incident -> !incident.open()).toList();
        // A few keep their order, in which a closing may come before the series' next opening.
        Stream<String> lines = Math.max(opened.size(), closed.size()) <= MOST_IN_FULL
                ? all.stream().map(SlackReceiver::line)
                : Stream.concat(summary(opened, "opened"), summary(closed, "closed"));
        return message(lines.collect(Collectors.joining("\n")));
    }

    @Override
    public byte[] trial(Incident closed, Instant now) {
        return message(closed.message());
    }

    private static Stream<String> summary(List<Incident> incidents, String verb) {
        if (incidents.size() <= MOST_IN_FULL) {
            return incidents.stream().map(SlackReceiver::line);
        }
        List<Incident> worstFirst = incidents.stream()
                .sorted(Comparator.comparing(Incident::severity).reversed())
                .toList();
        long critical = incidents.stream()
                .filter(incident -> incident.severity() == Incident.Severity.CRITICAL)
                .count();
        List<Incident> others = worstFirst.subList(EXAMPLES, worstFirst.size());
        List<String> lines = new ArrayList<>();
        lines.add(incidents.size() + " incidents " + verb
                + (critical > 0 ? ", " + critical + " of them critical." : "."));
        worstFirst.subList(0, EXAMPLES).forEach(incident -> lines.add(line(incident)));
        lines.add(others.stream()
                .limit(NAMES)
                .map(incident -> shortened(incident.series(), LONGEST_NAME))
                .collect(Collectors.joining(
                        ", ", "Also: ", others.size() > NAMES ? ", and " + (others.size() - NAMES) + " more." : ".")));
        return lines.stream();
    }

    private static String line(Incident incident) {
        return "[" + (incident.open() ? incident.severity().label() : "closed") + "] "
                + shortened(incident.message(), LONGEST_SENTENCE) + " (incident " + Words.printable(incident.id())
                + ")";
    }

    private static String shortened(String text, int most) {
        return Words.printable(
                text.codePointCount(0, text.length()) <= most
                        ? text
                        : text.substring(0, text.offsetByCodePoints(0, most)) + "…");
    }

    /** Mentions and links are written between angle brackets, and all other markup is switched off. */
    private static byte[] message(String text) {
        String escaped = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
        return Json.bytes(Map.of("text", escaped, "mrkdwn", false, "unfurl_links", false, "unfurl_media", false));
    }
}
