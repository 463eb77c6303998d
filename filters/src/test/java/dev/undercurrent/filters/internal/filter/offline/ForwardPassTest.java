package dev.undercurrent.filters.internal.filter.offline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.filters.Runs;
import dev.undercurrent.filters.internal.filter.BuildOptions;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.series.rule.RuleCompiler;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ForwardPassTest {
    /** Paths that only follow their ancestors almost never leave the pinned one at the start. */
    @Test
    void backwardSamplingRenewsTheFirstStateInMostSweeps() {
        String settings = "model: {type: local-level, initialMean: 1000, initialSd: 300, processSd: 38, noiseSd: 123}";
        Model model = RuleCompiler.compile(Runs.settings(settings), BuildOptions.PLAIN)
                .model();
        List<double[]> values = Runs.simulate(settings, 100, 1).values();
        List<Step> steps = IntStream.range(0, values.size())
                .mapToObj(t -> new Step()
                        .at(0, t, t == 0 ? Step.Phase.START : Step.Phase.CONTINUE, 1)
                        .observing(values.get(t)))
                .toList();
        ForwardPass pass = new ForwardPass(steps, 1, 20);
        Rng random = new Rng(1);
        pass.run(model, null, random);
        double[][] path = pass.drawPath(random);
        int changes = 0;
        for (int sweep = 0; sweep < 1000; sweep++) {
            double before = path[0][0];
            pass.run(model, path, random);
            path = pass.drawPath(random);
            changes += path[0][0] == before ? 0 : 1;
        }
        Runs.figure("particle Gibbs: the first state changes in %d of 1000 sweeps", changes);
        assertThat(changes).isGreaterThan(700);
    }
}
