package dev.undercurrent.filters.internal.filter.cgomsm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.undercurrent.filters.Examples;
import dev.undercurrent.filters.Runs;
import dev.undercurrent.filters.internal.io.settings.Settings;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BranchingTest {
    @Test
    void theRecursionForCompleteObservationsEqualsAKalmanStepOnTheJointState() {
        Map<?, ?> filter = (Map<?, ?>) Runs.rule(Examples.FOUR_DIMENSIONS, Examples.quick("cgomsm"))
                .settings()
                .get("filter");
        Cgomsm model = Cgomsm.from(new Settings((Map<?, ?>) filter.get("parameters")), 4, 2);
        Branching branching = new Branching(model);
        Mixture belief = new Mixture(2, 6);
        belief.set(0, model.distributions().get(0));
        belief.set(1, model.distributions().get(1));
        double[] previous = {9, -2};
        double[] y = {11, -4};
        belief.fixTrailing(previous);

        Mixture quick = new Mixture(4, 6);
        Mixture general = new Mixture(4, 6);
        branching.complete(belief, previous, y, quick, new double[2][4]);
        branching.general(belief, false, y, general, new double[2][4]);

        assertThat(quick.weights).containsExactly(general.weights, within(1e-9));
        for (int a = 0; a < 4; a++) {
            assertThat(quick.means[a]).containsExactly(general.means[a], within(1e-9));
            for (int b = 0; b <= a; b++) {
                assertThat(quick.covariances[6 * a + b]).containsExactly(general.covariances[6 * a + b], within(1e-9));
            }
        }
    }
}
