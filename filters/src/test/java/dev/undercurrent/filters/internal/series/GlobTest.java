package dev.undercurrent.filters.internal.series;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class GlobTest {
    @Test
    void aPatternForNamesMatchesHoweverItsAccentsWereTyped() {
        assertThat(Glob.forNames("cafe\u0301.*").matches("caf\u00e9.till")).isTrue();
        assertThat(Glob.forNames("cafe.*").matches("caf\u00e9.till")).isFalse();
    }
}
