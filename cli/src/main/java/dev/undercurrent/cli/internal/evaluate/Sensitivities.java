package dev.undercurrent.cli.internal.evaluate;

import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.internal.io.settings.RuleKeys;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.model.catalog.Feed;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.text.InputException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** A configuration's rules at each sensitivity that is tried. Everything else about their events stays as the user set it. */
final class Sensitivities {
    private Sensitivities() {}

    /** The rules of each detector, from the least sensitive on. Rules with {@code events: none} stay so. */
    static Map<Detector, Rules> vary(String name, Rules rules, Feed feed, List<Double> values) {
        List<Double> own = rules.all().stream()
                .map(rule -> rule.settings().get(RuleKeys.EVENTS.name()))
                .flatMap(events -> events instanceof Map<?, ?> section
                        ? Stream.of(new Settings(Settings.copy(section)).get(RuleKeys.SENSITIVITY))
                        : Stream.empty())
                .distinct()
                .toList();
        if (own.isEmpty()) {
            throw new InputException(name + ": every rule has events: none, so there are no incidents to score");
        }
        double configured = own.size() == 1 ? own.get(0) : Double.NaN;
        Set<Double> all = new TreeSet<>(values);
        all.add(configured);
        Map<Detector, Rules> detectors = new LinkedHashMap<>();
        for (double value : all) {
            Detector.Role role =
                    Double.compare(value, configured) == 0 ? Detector.Role.CONFIGURED : Detector.Role.TRIED;
            detectors.put(
                    new Detector(name, value, role),
                    new Rules(rules.all().stream()
                            .map(rule -> at(value, rule, feed))
                            .toList()));
        }
        return detectors;
    }

    /** With NaN, the rule keeps its own sensitivity. */
    private static Rule at(double sensitivity, Rule rule, Feed feed) {
        Map<String, Object> settings = rule.settings();
        if (!Double.isNaN(sensitivity) && settings.get(RuleKeys.EVENTS.name()) instanceof Map<?, ?> events) {
            settings.put(RuleKeys.EVENTS.name(), Settings.with(events, RuleKeys.SENSITIVITY.name(), sensitivity));
        }
        // The forecast in each estimate can cost far more than the step, and no incident depends on it.
        settings.remove(RuleKeys.FORECAST.name());
        settings.put(Feed.KEY, feed);
        return Rule.of(settings);
    }
}
