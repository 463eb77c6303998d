package dev.undercurrent.service.internal.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the user is told about a topic for incidents that has settings of their own. */
class TopicSetupTest {
    @ParameterizedTest
    @CsvSource({
        "compact, 604800000, -1, 2592000000, ''",
        "delete, -1, -1, 0, ''",
        "delete, 604800000, -1, 0, cleanup.policy",
        "delete, -1, 1000000, 0, cleanup.policy",
        "compact, 604800000, -1, 0, min.compaction.lag.ms",
        "'compact,delete', 604800000, -1, 0, cleanup.policy min.compaction.lag.ms"
    })
    void eachSettingThatCanLoseARecordIsNamed(String policy, String millis, String bytes, String lag, String named) {
        List<String> cautions = TopicSetup.incidentCautions(
                "alarms",
                Map.of(
                        "cleanup.policy", policy,
                        "retention.ms", millis,
                        "retention.bytes", bytes,
                        "min.compaction.lag.ms", lag));

        assertThat(cautions.stream()
                        .map(caution -> caution.replaceFirst("The topic alarms .* set its (\\S+) to .*", "$1"))
                        .collect(Collectors.joining(" ")))
                .isEqualTo(named);
    }

    @Test
    void settingsThatMayNotBeReadGiveNoCaution() {
        assertThat(TopicSetup.incidentCautions("alarms", Map.of())).isEmpty();
    }
}
