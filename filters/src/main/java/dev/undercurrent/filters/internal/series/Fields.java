package dev.undercurrent.filters.internal.series;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The paths of the numbers that a plan's estimates can hold, as their JSON names them. */
public final class Fields {
    private static final List<String> MARGINAL = List.of("mean", "sd", "lower", "upper");

    private Fields() {}

    public static List<String> of(Plan plan) {
        List<String> observed = indices(plan.model().emission().size());
        List<String> fields = new ArrayList<>(under("observed", observed));
        List<String> state = marginals(
                plan.model().components(),
                Stream.concat(MARGINAL.stream(), Stream.of("mcError")).toList());
        fields.addAll(under("state", state));
        fields.addAll(List.of("ess", "logLikelihood", "logLikelihoodMcError", "logPredictive"));
        fields.addAll(under("pit", observed));
        fields.addAll(under("regimes", indices(plan.method().regimes())));
        fields.addAll(plan.method().fields());
        if (plan.method().lag() > 0) {
            fields.addAll(List.of("smoothed.step", "smoothed.time"));
            fields.addAll(under("smoothed.state", state));
        }
        if (plan.forecast() > 0) {
            fields.add("forecast.steps");
            fields.addAll(under("forecast.state", marginals(plan.model().components(), MARGINAL)));
            fields.addAll(under("forecast.observed", marginals(observed, MARGINAL)));
        }
        return fields;
    }

    private static List<String> indices(int count) {
        return IntStream.range(0, count).mapToObj(String::valueOf).toList();
    }

    private static List<String> marginals(List<String> names, List<String> parts) {
        return names.stream().flatMap(name -> under(name, parts).stream()).toList();
    }

    private static List<String> under(String parent, List<String> names) {
        return names.stream().map(name -> parent + "." + name).toList();
    }
}
