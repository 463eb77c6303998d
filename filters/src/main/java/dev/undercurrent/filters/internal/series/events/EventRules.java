package dev.undercurrent.filters.internal.series.events;

import dev.undercurrent.filters.internal.io.settings.RuleKeys;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.io.settings.Values;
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
 * @param within how long before it is expected a crossing of the bounds is warned of
 */
public record EventRules(
        boolean expects,
        boolean on,
        double sensitivity,
        HoldOff holdOff,
        int component,
        OptionalDouble above,
        OptionalDouble below,
        Optional<Duration> within,
        Optional<Duration> silence) {
    /** A number of ticks, or a time. Between ticks that have no time, the ticks count. */
    public record HoldOff(int ticks, Optional<Duration> time) {}

    private static final HoldOff USUAL_HOLD_OFF = holdOff(new Settings(Map.of()));

    public static final EventRules NONE = plain(false, false);

    private static EventRules plain(boolean expects, boolean on) {
        return new EventRules(
                expects,
                on,
                1,
                USUAL_HOLD_OFF,
                0,
                OptionalDouble.empty(),
                OptionalDouble.empty(),
                Optional.empty(),
                Optional.empty());
    }

    /** {@code byDefault} is for a model whose filter finds what was expected anyway. */
    public static EventRules from(Settings rule, View view, boolean byDefault) {
        boolean expects = rule.find(RuleKeys.EXPECTED).orElse(byDefault);
        if (!rule.has(RuleKeys.EVENTS)) {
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
        Settings settings = rule.section(RuleKeys.EVENTS);
        double sensitivity = settings.get(RuleKeys.SENSITIVITY);
        HoldOff holdOff = holdOff(settings);
        OptionalDouble above = settings.optionalNumber(RuleKeys.ABOVE);
        OptionalDouble below = settings.optionalNumber(RuleKeys.BELOW);
        boolean bounded = above.isPresent() || below.isPresent();
        if (!bounded && settings.has(RuleKeys.COMPONENT)) {
            throw settings.error("component", "has no effect without above or below");
        }
        if (!bounded && settings.has(RuleKeys.WITHIN)) {
            throw settings.error("within", "has no effect without above or below");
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
                settings.find(RuleKeys.WITHIN),
                settings.find(RuleKeys.SILENCE));
    }

    private static HoldOff holdOff(Settings settings) {
        return settings.has(RuleKeys.HOLD_OFF_TICKS)
                        && Values.toNumber(settings.require("holdOff", "be a number of ticks, or a duration"))
                                .isEmpty()
                ? new HoldOff(USUAL_HOLD_OFF.ticks, settings.find(RuleKeys.HOLD_OFF_TIME))
                : new HoldOff(settings.get(RuleKeys.HOLD_OFF_TICKS), Optional.empty());
    }

    private static int component(Settings settings, List<String> names) {
        return settings.choice(
                RuleKeys.COMPONENT.name(),
                names.stream().collect(Collectors.toMap(name -> name, names::indexOf)),
                names.get(0));
    }
}
