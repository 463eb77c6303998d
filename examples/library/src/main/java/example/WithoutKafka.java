package example;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.Series;
import dev.undercurrent.filters.Statistic;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.spec.Models;
import java.util.ArrayList;
import java.util.List;

/** One series, with a statistic of our own. It needs only undercurrent-filters. */
public final class WithoutKafka {
    private WithoutKafka() {}

    public static void main(String[] arguments) {
        System.out.println(run(78.9, 79.6, 81.2, 82.0).statistics());
    }

    static Estimate run(double... readings) {
        Rule rule = Rule.builder(Models.localLevel().processSd(0.5).noiseSd(1))
                .statistic(Statistic.sum("stepsOver80", state -> state[0] > 80 ? 1 : 0))
                .build();
        Series series = new Series("boiler", rule);
        List<Estimate> estimates = new ArrayList<>();
        for (double reading : readings) {
            series.accept(Tick.of(reading), estimates::add).ifPresent(System.err::println);
        }
        return estimates.get(estimates.size() - 1);
    }
}
