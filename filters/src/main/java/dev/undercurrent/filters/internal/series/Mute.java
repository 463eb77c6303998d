package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.internal.io.settings.Hours;
import dev.undercurrent.filters.internal.io.settings.RuleKeys;
import dev.undercurrent.filters.internal.io.settings.Settings;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A rule's {@code mute}: the times of planned work, whose ticks raise nothing and teach nothing. */
public final class Mute {
    private static final Mute NONE = new Mute(List.of());
    private static final String TIME_RULE = "be a time, such as 2026-12-24T00:00:00Z, 2026-12-24 18:00 or 2026-12-24";

    /** Local times further from now than this are not on any calendar that a zone has. */
    private static final long FURTHEST_SECOND = 1_000_000_000_000L;

    private final List<Predicate<Instant>> periods;

    private Mute(List<Predicate<Instant>> periods) {
        this.periods = periods;
    }

    /** {@code zone} is that of the input. An entry that depends on it records it, so that a stored rule stands alone. */
    static Mute from(Settings rule, ZoneId zone) {
        if (!rule.has(RuleKeys.MUTE) || rule.get(RuleKeys.MUTE).equals(List.of())) {
            return NONE;
        }
        return new Mute(rule.sections(RuleKeys.MUTE.name()).stream()
                .map(entry -> period(entry, zone))
                .toList());
    }

    private static Predicate<Instant> period(Settings entry, ZoneId inputZone) {
        boolean weekly = entry.has("hours");
        boolean hasFrom = entry.has("from");
        boolean hasTo = entry.has("to");
        ZoneId zone = entry.zone("zone", inputZone.equals(ZoneOffset.UTC) ? "UTC" : inputZone.getId());
        if (!weekly && !hasFrom && !hasTo) {
            entry.finish();
            throw entry.error("hours", "is missing: an entry of mute has hours, or from and to");
        }
        Instant from = hasFrom || !weekly ? time(entry, "from", zone) : Instant.MIN;
        Instant to = hasTo || !weekly ? time(entry, "to", zone) : Instant.MAX;
        if (!from.isBefore(to)) {
            throw entry.wrong("to", "be later than from");
        }
        Predicate<Instant> between = time -> !time.isBefore(from) && time.isBefore(to);
        if (!weekly) {
            return between;
        }
        Hours hours = Hours.parse(entry.text("hours")).orElseThrow(() -> entry.wrong("hours", Hours.RULE));
        return between.and(time -> Math.abs(time.getEpochSecond()) < FURTHEST_SECOND
                && hours.contain(LocalDateTime.ofInstant(time, zone)));
    }

    private static Instant time(Settings entry, String key, ZoneId zone) {
        entry.require(key, TIME_RULE);
        String text = entry.text(key).strip().replaceFirst(" ", "T");
        try {
            return ZonedDateTime.parse(
                            text.contains("T") ? text : text + "T00:00", DateTimeFormatter.ISO_DATE_TIME.withZone(zone))
                    .toInstant();
        } catch (DateTimeException e) {
            throw entry.wrong(key, TIME_RULE);
        }
    }

    public boolean any() {
        return !periods.isEmpty();
    }

    /** Whether a tick at this time is muted. One without a time is not. */
    public boolean covers(@Nullable Instant time) {
        for (int k = 0; time != null && k < periods.size(); k++) {
            if (periods.get(k).test(time)) {
                return true;
            }
        }
        return false;
    }
}
