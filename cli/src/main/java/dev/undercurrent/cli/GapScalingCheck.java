package dev.undercurrent.cli;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.Status;
import dev.undercurrent.filters.internal.io.settings.Durations;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.series.GapScaling;
import dev.undercurrent.serdes.internal.config.Rules;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads the returns of each series under {@code scaleByGap} from its estimates, and tests whether they suit that. */
final class GapScalingCheck {
    private static final class Returns {
        final GapScaling scaling = new GapScaling();

        /** Whether the values are returns already. Otherwise a return starts at the last price that was used. */
        final boolean given;

        @Nullable
        Instant start;

        Returns(boolean given) {
            this.given = given;
        }

        void add(Estimate estimate, Instant time) {
            if (start != null && estimate.status() == Status.OK) {
                scaling.add(estimate.observed()[0], Durations.seconds(Duration.between(start, time)));
            }
            if (start == null || given || estimate.status() == Status.OK || estimate.status() == Status.RESET) {
                start = time;
            }
        }
    }

    private final Rules rules;
    private final boolean anyScales;
    private final Map<String, Optional<Returns>> series = new LinkedHashMap<>();

    GapScalingCheck(Rules rules) {
        this.rules = rules;
        anyScales = rules.all().stream().anyMatch(GapScalingCheck::scales);
    }

    private static boolean scales(Rule rule) {
        return rule.settings().get("model") instanceof Map<?, ?> model && Boolean.TRUE.equals(model.get("scaleByGap"));
    }

    void add(Estimate estimate) {
        if (anyScales && estimate.time().isPresent()) {
            series.computeIfAbsent(estimate.series(), this::returnsOf)
                    .ifPresent(returns -> returns.add(estimate, estimate.time().get()));
        }
    }

    private Optional<Returns> returnsOf(String name) {
        return rules.find(name)
                .filter(GapScalingCheck::scales)
                .map(rule -> new Returns(rules.transformOf(name).equals("none")));
    }

    /** The warning about the first series that does not suit, with a count of any others. */
    Optional<String> warning() {
        List<String> warnings = new ArrayList<>();
        series.forEach((name, returns) -> returns.flatMap(own -> own.scaling.warning())
                .ifPresent(warning -> warnings.add("in " + Words.quote(name) + ", " + warning)));
        String others = warnings.size() > 1 ? ". So it is in " + (warnings.size() - 1) + " more series" : "";
        return warnings.stream().findFirst().map(first -> first + others);
    }
}
