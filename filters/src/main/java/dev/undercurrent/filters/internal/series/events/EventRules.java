package dev.undercurrent.filters.internal.series.events;

import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.internal.io.settings.RuleKeys;
import dev.undercurrent.filters.internal.io.settings.Settings;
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
 * @param sensitivity the higher it is, the less an anomaly must stand out
 * @param holdOff how long things must be quiet before an incident closes
 * @param direction the only direction of anomalies that are raised, if there is one
 * @param severity that of every incident, if it is not to follow from the size of the trouble
 * @param acceptAfter how long an anomaly lasts before it is the new normal, if the rule says
 * @param component the index, among those shown, of the component that the bounds apply to
 * @param within how long before it is expected a crossing of the bounds is warned of
 */
public record EventRules(
        boolean expects,
        boolean on,
        double sensitivity,
        HoldOff holdOff,
        Optional<Incident.Direction> direction,
        Optional<Incident.Severity> severity,
        Optional<Duration> acceptAfter,
        int component,
        OptionalDouble above,
        OptionalDouble below,
        Optional<Duration> within,
        Optional<Duration> silence) {
    public static final EventRules NONE = plain(false, false);

    private static EventRules plain(boolean expects, boolean on) {
        return new EventRules(
                expects,
                on,
                1,
                HoldOff.USUAL,
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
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
        HoldOff holdOff = HoldOff.from(settings);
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
                direction(settings),
                settings.has(RuleKeys.SEVERITY)
                        ? Optional.of(settings.choice(RuleKeys.SEVERITY.name(), Incident.Severity.WARNING))
                        : Optional.empty(),
                settings.find(RuleKeys.ACCEPT_AFTER),
                bounded ? component(settings, view.components()) : 0,
                above,
                below,
                settings.find(RuleKeys.WITHIN),
                settings.find(RuleKeys.SILENCE));
    }

    private static Optional<Incident.Direction> direction(Settings settings) {
        Map<String, Optional<Incident.Direction>> options = Map.of(
                "up", Optional.of(Incident.Direction.UP),
                "down", Optional.of(Incident.Direction.DOWN),
                "both", Optional.empty());
        return settings.has(RuleKeys.DIRECTION)
                ? settings.choice(RuleKeys.DIRECTION.name(), options, null)
                : Optional.empty();
    }

    private static int component(Settings settings, List<String> names) {
        return settings.choice(
                RuleKeys.COMPONENT.name(),
                names.stream().collect(Collectors.toMap(name -> name, names::indexOf)),
                names.get(0));
    }
}
