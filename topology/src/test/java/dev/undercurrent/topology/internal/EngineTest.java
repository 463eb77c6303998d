package dev.undercurrent.topology.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.serdes.internal.config.Configuration;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.Map;
import org.junit.jupiter.api.Test;

class EngineTest {
    private static Configuration withModel(String model) {
        return Configuration.parse("test.yaml", "series: [{model: " + model + "}]", Map.of());
    }

    @Test
    void theCostOfARemovedRuleCountsOnlyWhileSeriesReplayUnderIt() {
        Configuration before = withModel("kitagawa");
        Engine engine = new Engine(before, before.rules(Progress.SILENT), new SimpleMeterRegistry());
        TickCost old = engine.cost(engine.book().find("s").orElseThrow());
        old.add(1_000_000, 0);
        long pause = TickCost.UNUSED_NANOS;
        assertThat(engine.worstTickNanos(10 * pause)).isEqualTo(1_000_000);

        engine.replaceRules(withModel("auto-level").rules(Progress.SILENT));
        engine.cost(engine.book().find("s").orElseThrow()).add(1000, 0);
        assertThat(engine.worstTickNanos(20 * pause)).isEqualTo(1_000_000);
        old.add(1_000_000, 0);
        assertThat(engine.worstTickNanos(21 * pause)).isEqualTo(1_000_000);
        assertThat(engine.worstTickNanos(22 * pause)).isEqualTo(1000);
    }
}
