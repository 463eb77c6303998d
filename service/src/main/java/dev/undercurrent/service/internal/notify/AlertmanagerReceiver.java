package dev.undercurrent.service.internal.notify;

import dev.undercurrent.filters.Incident;
import dev.undercurrent.serdes.internal.text.Json;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * Prometheus Alertmanager, by its API v2. An alert is identified by its labels, fires while its {@code endsAt} lies ahead, and is resolved
 * by one in the past. Alertmanager keeps alerts only in memory, so they are sent again and again.
 */
final class AlertmanagerReceiver implements Receiver {
    private static final String PATH = "/api/v2/alerts";
    private static final String INCIDENT_ALERT = "UndercurrentIncident";
    private static final String TRIAL_ALERT = "UndercurrentTrial";
    private static final Pattern TAG_AS_LABEL = Pattern.compile("(?!__)[a-zA-Z_]\\w*");
    private static final Duration REPEAT = Duration.ofSeconds(30);

    /** How long an alert fires without word from us. It outlasts a night in which the service is down. */
    private static final Duration LIFETIME = Duration.ofHours(24);

    /** It is longer than Alertmanager's default {@code group_wait} of 30 s, before which a resolved alert reaches nobody. */
    private static final Duration TRIAL_LIFETIME = Duration.ofMinutes(1);

    /** An end lies at least this far back. If it were ahead by Alertmanager's clock, the later end of the firing alert would stand. */
    private static final Duration CLOCK_MARGIN = Duration.ofMinutes(1);

    @Override
    public int batchSize() {
        // As Prometheus sends them.
        return 64;
    }

    @Override
    public URI target(URI configured) {
        String path = configured.getRawPath().replaceFirst("/+$", "");
        return URI.create(configured.getScheme() + "://" + configured.getRawAuthority()
                + (path.endsWith(PATH) ? path : path + PATH)
                + (configured.getRawQuery() == null ? "" : "?" + configured.getRawQuery()));
    }

    @Override
    public Optional<Duration> repeatEvery() {
        return Optional.of(REPEAT);
    }

    @Override
    public byte[] body(List<Notice> notices, Instant now) {
        return Json.bytes(notices.stream().map(notice -> alert(notice, now)).toList());
    }

    @Override
    public byte[] trial(Incident closed, Instant now) {
        return Json.bytes(List.of(alert(
                labels(TRIAL_ALERT, closed, Map.of()),
                Map.of("summary", closed.message()),
                now,
                now.plus(TRIAL_LIFETIME))));
    }

    private static Map<String, Object> alert(Notice notice, Instant now) {
        Incident incident = notice.incident();
        Map<String, String> annotations = new LinkedHashMap<>(Map.of("summary", incident.message()));
        incident.ending()
                .ifPresent(ending -> annotations.put("reason", ending.reason().label()));
        Instant end = incident.ending()
                .map(ending ->
                        noLaterThan(now.minus(CLOCK_MARGIN), ending.endedAt().orElse(notice.written())))
                .orElse(now.plus(LIFETIME));
        Instant start =
                noLaterThan(incident.open() ? now : end, incident.startedAt().orElse(notice.written()));
        return alert(labels(INCIDENT_ALERT, incident, notice.tags()), annotations, start, end);
    }

    private static Map<String, Object> alert(
            Map<String, String> labels, Map<String, String> annotations, Instant start, Instant end) {
        return Map.of(
                "labels",
                labels,
                "annotations",
                annotations,
                "startsAt",
                start.truncatedTo(ChronoUnit.MILLIS),
                "endsAt",
                end.truncatedTo(ChronoUnit.MILLIS));
    }

    /** A tick's time, brought between 1970 and a limit: a tick's clock may say anything, and Alertmanager refuses an end before the start. */
    private static Instant noLaterThan(Instant limit, Instant time) {
        return time.isAfter(limit) ? limit : time.isBefore(Instant.EPOCH) ? Instant.EPOCH : time;
    }

    /**
     * The id is a label. Two incidents of a series may lie in different partitions, so the closing of the first can be sent after the
     * opening of the second, which it would resolve if their labels were the same.
     */
    private static Map<String, String> labels(String alertName, Incident incident, Map<String, String> tags) {
        Map<String, String> labels = new TreeMap<>(tags);
        labels.keySet().removeIf(TAG_AS_LABEL.asMatchPredicate().negate());
        labels.put("alertname", alertName);
        labels.put("incident_id", incident.id());
        labels.put("series", incident.series());
        labels.put("kind", incident.kind().label());
        labels.put(
                "direction", incident.direction().map(Incident.Direction::label).orElse(""));
        labels.put("severity", incident.severity().label());
        labels.values().removeIf(String::isEmpty);
        return labels;
    }
}
