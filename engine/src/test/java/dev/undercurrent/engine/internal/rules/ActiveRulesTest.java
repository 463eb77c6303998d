package dev.undercurrent.engine.internal.rules;

import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.serdes.internal.config.Configuration;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ActiveRulesTest {
    private static Configuration withModel(String model) {
        return Configuration.parse("test.yaml", "series: [{model: " + model + "}]", Map.of());
    }

    @Test
    void theCostOfARemovedRuleCountsOnlyWhileSeriesReplayUnderIt() {
        Configuration before = withModel("kitagawa");
        ActiveRules rules = new ActiveRules(before.rules(Progress.SILENT));
        TickCost old = rules.cost(rules.book().find("s").orElseThrow());
        old.add(1_000_000, 0);
        long pause = TickCost.UNUSED_NANOS;
        assertThat(rules.worstTickNanos(10 * pause)).isEqualTo(1_000_000);

        rules.replace(withModel("auto-level").rules(Progress.SILENT));
        rules.cost(rules.book().find("s").orElseThrow()).add(1000, 0);
        assertThat(rules.worstTickNanos(20 * pause)).isEqualTo(1_000_000);
        old.add(1_000_000, 0);
        assertThat(rules.worstTickNanos(21 * pause)).isEqualTo(1_000_000);
        assertThat(rules.worstTickNanos(22 * pause)).isEqualTo(1000);
    }
}
