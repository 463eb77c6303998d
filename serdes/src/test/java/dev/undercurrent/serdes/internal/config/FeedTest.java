package dev.undercurrent.serdes.internal.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.TickSerde;
import dev.undercurrent.serdes.internal.state.StoredRule;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the section named input tells the rules, and what a user hears when a rule ignores it. */
class FeedTest {
    private final List<String> notices = new ArrayList<>();

    private Rule rule(String input, String rule) {
        return Configuration.parse("test", "{input: {" + input + "}, series: [{" + rule + "}]}", Map.of())
                .entries()
                .build(Progress.SILENT, notices::add)
                .all()
                .get(0);
    }

    @Test
    void aStoredRuleKeepsTheZoneAndTheNamesOfTheInputs() {
        Rule rule = rule(
                "zone: Asia/Tehran, inputs: [/weather/heat.in]",
                "interval: 1h, model: {type: structural, processSd: 1, noiseSd: 1, seasons: [{period: 1d, sd: 0}], regression: {}}");
        Rule stored = StoredRule.read(new StoredRule(rule).json(), List.of()).rule();
        assertThat(stored.components()).containsExactly("signal", "level", "daily", "heat_in");
        assertThat(stored.settings().toString()).contains("zone=Asia/Tehran");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "[Latitude, lng] | lat",
                "[gps_lat, gps_lon] | vEast",
                "[a, b, c] | vz",
                "[plate, along] | vy",
                "depth | vx"
            })
    void aPositionTakesItsCoordinatesFromTheFields(String fields, String component) {
        assertThat(rule("value: " + fields, "model: {type: position, accelerationSd: 1, noiseSd: 1}")
                        .components())
                .contains(component);
    }

    @Test
    void aLongitudeBeforeItsLatitudeIsRefused() {
        assertThatThrownBy(() -> rule("value: [lon, lat]", "model: {type: position, accelerationSd: 1, noiseSd: 1}"))
                .hasMessageContaining("list the latitude first");
    }

    @Test
    void aRuleThatIgnoresTheNoiseSaysSo() {
        rule("noise: sd", "model: {type: local-level, processSd: 1, noiseSd: 1}");
        assertThat(notices).isEmpty();
        rule("noise: sd", "model: auto-level");
        assertThat(notices)
                .singleElement()
                .asString()
                .contains("series[0]", "input.noise has no effect under auto-level");
    }

    @Test
    void theStandardFormCarriesTheNoise() {
        Tick tick = Tick.of(1).withNoiseSd(2.5);
        try (TickSerde serde = new TickSerde()) {
            assertThat(serde.deserializer().deserialize("a", serde.serializer().serialize("a", tick)))
                    .isEqualTo(tick);
        }
    }
}
