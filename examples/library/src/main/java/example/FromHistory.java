package example;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Fit;
import dev.undercurrent.filters.Fitter;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.SmoothedSeries;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.spec.Filters;
import dev.undercurrent.filters.spec.Models;
import java.util.List;

/** Fits a level's two noises to past ticks, and then looks back over them. */
public final class FromHistory {
    private FromHistory() {}

    static List<Estimate> run(List<Tick> ticks) {
        Fit fit = Fitter.of(Rule.builder(Models.localLevel()).filter(Filters.kalman())).fit("boiler", ticks);
        System.out.println(fit.parameters().get("noiseSd") + " " + fit.warnings());
        List<Estimate> smoothed = SmoothedSeries.of("boiler", fit.rule(), ticks).estimates();
        return smoothed;
    }
}
