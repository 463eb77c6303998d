package dev.undercurrent.filters.internal.series.events;

import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.io.settings.Values;
import dev.undercurrent.filters.internal.math.Range;
import dev.undercurrent.filters.internal.model.display.View;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A rule's section {@code events}, and whether its estimates say what was expected.
 *
 * @param expects whether estimates have the prediction of their tick, and its surprise
 * @param on whether there are any events
 * @param sensitivity the margins by which an anomaly must stand out are raised to one over this
 * @param holdOff how long things must be quiet before the same kind of event is a new incident
 * @param component the index, among those shown, of the component that the bounds apply to
 */
public record EventRules(
        boolean expects,
        boolean on,
        double sensitivity,
        HoldOff holdOff,
        int component,
        OptionalDouble above,
        OptionalDouble below,
        Optional<Duration> silence) {
    /** A number of ticks, or a time. Between ticks that have no time, the ticks count. */
    public record HoldOff(int ticks, Optional<Duration> time) {}

    private static final HoldOff USUAL_HOLD_OFF = new HoldOff(30, Optional.empty());

    public static final EventRules NONE = plain(false, false);

    private static final Range SENSITIVITY = new Range(
            x -> x >= 0 && x <= 10, "be a number from 0 to 10, where 1 is usual and more gives more anomalies");

    private static EventRules plain(boolean expects, boolean on) {
        return new EventRules(
                expects, on, 1, USUAL_HOLD_OFF, 0, OptionalDouble.empty(), OptionalDouble.empty(), Optional.empty());
    }

    /** {@code byDefault} is for a model whose filter finds what was expected anyway. */
    public static EventRules from(Settings rule, View view, boolean byDefault) {
        boolean expects = rule.has("expected") ? rule.flag("expected", false) : byDefault;
        if (!rule.has("events")) {
            return plain(expects, byDefault);
        }
        String word = rule.require("events", "be a section").toString();
        if (Set.of("none", "false", "off").contains(word)) {
            rule.record("events", "none");
            return plain(expects, false);
        }
        if (Set.of("true", "on").contains(word)) {
            rule.supply("events", Map.of());
        }
        Settings settings = rule.section("events");
        double sensitivity = settings.number("sensitivity", SENSITIVITY, 1);
        HoldOff holdOff = holdOff(settings);
        OptionalDouble above = settings.optionalNumber("above", Range.ANY);
        OptionalDouble below = settings.optionalNumber("below", Range.ANY);
        boolean bounded = above.isPresent() || below.isPresent();
        if (!bounded && settings.has("component")) {
            throw settings.error("component", "has no effect without above or below");
        }
        if (below.orElse(Double.NaN) > above.orElse(Double.NaN)) {
            throw settings.wrong("below", "be no more than above: the state is expected to stay between them");
        }
        return new EventRules(
                true,
                true,
                sensitivity,
                holdOff,
                bounded ? component(settings, view.components()) : 0,
                above,
                below,
                settings.duration("silence"));
    }

    private static HoldOff holdOff(Settings settings) {
        return settings.has("holdOff")
                        && Values.toNumber(settings.require("holdOff", "be a number of ticks, or a duration"))
                                .isEmpty()
                ? new HoldOff(USUAL_HOLD_OFF.ticks, settings.duration("holdOff"))
                : new HoldOff(
                        settings.integer("holdOff", 0, Integer.MAX_VALUE, USUAL_HOLD_OFF.ticks), Optional.empty());
    }

    private static int component(Settings settings, List<String> names) {
        return settings.choice(
                "component", names.stream().collect(Collectors.toMap(name -> name, names::indexOf)), names.get(0));
    }
}
