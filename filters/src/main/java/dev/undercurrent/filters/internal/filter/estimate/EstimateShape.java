package dev.undercurrent.filters.internal.filter.estimate;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a rule's estimates can hold.
 *
 * @param logarithms whether the observed values are the logarithms of the ticks' values
 * @param declared the paths of the further numbers that its filter reports, such as {@code parameters.phi}
 */
public record EstimateShape(
        List<String> components,
        int observationSize,
        int regimes,
        boolean smooths,
        ForecastRequest request,
        boolean logarithms,
        boolean expects,
        boolean mutes,
        List<String> declared) {
    private static final List<String> MARGINAL = List.of("mean", "sd", "lower", "upper");
    private static final List<String> ORIGINAL = List.of("original.median", "original.lower", "original.upper");

    List<String> declaredUnder(String field) {
        return declared.stream()
                .filter(path -> path.equals(field) || path.startsWith(field + "."))
                .toList();
    }

    /** The paths of a list with an item for each observed value. */
    List<String> eachObserved(String field) {
        return list(field, observationSize);
    }

    static List<String> list(String field, int length) {
        return IntStream.range(0, length).mapToObj(index -> field + "." + index).toList();
    }

    List<String> state(String field) {
        return under(
                under(List.of(field), components),
                Stream.concat(MARGINAL.stream(), Stream.of("mcError")).toList());
    }

    List<String> expected() {
        return expects ? under(eachObserved("expected"), MARGINAL) : List.of();
    }

    List<String> smoothed() {
        return smooths
                ? Stream.concat(Stream.of("smoothed.step", "smoothed.time"), state("smoothed.state").stream())
                        .toList()
                : List.of();
    }

    List<String> forecast() {
        if (request.steps() == 0) {
            return List.of();
        }
        List<String> paths = new ArrayList<>(List.of("forecast.steps"));
        paths.addAll(marginals("forecast.state", components));
        paths.addAll(under(eachObserved("forecast.observed"), MARGINAL));
        paths.addAll(under(eachObserved("forecast.observed"), request.tailPaths()));
        paths.add("forecast.time");
        if (logarithms) {
            paths.addAll(under(eachObserved("forecast.observed"), ORIGINAL));
        }
        return paths;
    }

    private static List<String> under(List<String> parents, List<String> names) {
        return parents.stream()
                .flatMap(parent -> names.stream().map(name -> parent + "." + name))
                .toList();
    }

    /** The paths of some named marginals within a field. */
    public static List<String> marginals(String field, List<String> names) {
        return under(under(List.of(field), names), MARGINAL);
    }
}
