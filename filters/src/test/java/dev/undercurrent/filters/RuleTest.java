package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a user is told about a wrong rule. */
class RuleTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            model: {type: stochastic-volatility, mu: 0, phi: 1.2, sigma: 1}             | model.phi is 1.2, but must lie between -1 and 1
            model: {type: local-level, processSd: 1}                                    | model.noiseSd is missing
            model: {type: local-level, processSD: 1, noiseSd: 1}                        | model.processSD is not a setting, and processSd is missing
            model: {type: kitagawa, colour: red}                                        | model.colour is not a setting here. The settings are: type, a,
            model: {type: garch}                                                        | must be one of
            filter: sir                                                                 | model is missing
            model: kitagawa, filter: kalman                                             | kalman, which cannot run this kitagawa model
            model: {type: local-level, processSd: 1, noiseSd: 1}, filter: cgomsm        | needs a stationary model
            model: {type: arch, beta0: 1, beta1: 0}, interval: 1s                       | this arch model cannot span gaps
            model: {type: poisson-counts, mu: 0, phi: 0, sigma: 1}, interval: 1s, filter: cgomsm | cgomsm filter cannot span gaps
            model: kitagawa, grace: 5                                                   | with a unit
            model: kitagawa, filter: {particles: 1000000000}                            | from 2 to 1000000
            model: kitagawa, filter: {particles: 10.5}                                  | whole number
            model: kitagawa, smoothing: {lag: 5000}                                     | from 0 to 1000
            model: kitagawa, filter: {particles: 100000}, variance: paris               | but the most is 128 MB
            model: kitagawa, variance: {smoothed: true}                                 | set smoothing.lag
            model: {type: local-level, processSd: 1, noiseSd: 1}, filter: kalman, variance: paris | kalman has no Monte Carlo error
            model: {type: linear-gaussian, transition: 0.5, processCovariance: -1}      | positive semidefinite
            model: {type: linear-gaussian, transition: 0.5, processCovariance: 1, observation: 1, noiseCovariance: 0} | noiseCovariance is singular
            model: {type: linear-gaussian, transition: 1, processCovariance: 1, observation: 1, noiseCovariance: 1}   | no stationary distribution
            """)
    void aWrongRuleIsRefusedByName(String rule, String message) {
        assertThatThrownBy(() -> Runs.rule(rule))
                .isInstanceOf(SettingException.class)
                .hasMessageContaining(message);
    }

    @Test
    void notesSayWhereTheoryEndsAndWhatASettingCosts() {
        assertThat(Runs.rule(Examples.VOLATILITY).notes()).isEmpty();
        assertThat(Runs.rule(Examples.LEVEL, "variance: paris").notes())
                .anyMatch(note -> note.contains("N^2"))
                .anyMatch(note -> note.contains("multinomial"));
        assertThat(Runs.rule(Examples.VOLATILITY, "variance: paris, filter: {resampling: multinomial, essThreshold: 1}")
                        .notes())
                .hasSize(1);
    }

    @Property(tries = 500, seed = "1")
    void aGlobMatchesAsItsRegularExpressionDoes(
            @ForAll @Chars({'a', '.', '*', '?'}) @StringLength(max = 6) String glob,
            @ForAll @Chars({'a', 'b', '.'}) @StringLength(max = 6) String name) {
        boolean expected =
                name.matches(glob.replace(".", "\\.").replace("?", ".").replace("*", ".*"));
        assertThat(Rule.of(Map.of("match", glob, "model", "kitagawa")).matches(name))
                .isEqualTo(expected);
    }
}
