package dev.undercurrent.filters.internal.series.rule;

import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.linear.Linear;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Says which methods can run a model that a user wrote, and why the others cannot. */
public final class Methods {
    /** A filter that only some models have, and what it needs of them. */
    private record Needs(String filter, boolean density, List<Capability<?>> capabilities) {}

    private static final List<Needs> SPECIAL = List.of(
            new Needs("kalman", false, List.of(Linear.DYNAMICS, Linear.OBSERVATION)),
            new Needs("gauss-hermite", false, List.of(Linear.NORMAL_DYNAMICS)),
            new Needs("grid", true, List.of(Capability.UNCONSTRAINED, Capability.STATIONARY)),
            new Needs("cgomsm", false, List.of(Capability.STATIONARY)));

    private static final String NO_DENSITY =
            "a step has no density, which needs every component to have noise of its own, and no substeps";

    private Methods() {}

    /** A line for each method, or none for a built-in model, whose page says it. */
    public static List<String> notes(Model model, boolean timed) {
        if (!model.has(Capability.WRITTEN_AS_EQUATIONS)) {
            return List.of();
        }
        List<String> usable = new ArrayList<>(List.of("sir", "apf", "sqmc", "isir"));
        List<String> notes = new ArrayList<>();
        for (Needs needs : SPECIAL) {
            whyNot(needs.filter, model)
                    .or(() -> FilterTypes.canRun(needs.filter, model, timed)
                            ? Optional.empty()
                            : Optional.of("it cannot span the gaps that interval allows"))
                    .ifPresentOrElse(
                            why -> notes.add(needs.filter + " does not apply: " + why), () -> usable.add(needs.filter));
        }
        notes.add(0, "the filters that apply are " + String.join(", ", usable));
        notes.add(
                model.transition(Step.typical()).density().exists()
                        ? "PaRIS and backward sampling apply"
                        : "PaRIS and backward sampling do not apply, so smoothing follows each particle's ancestors, and is rough far back: "
                                + NO_DENSITY);
        return notes;
    }

    /** What in a user's equations keeps a filter from running them. */
    static Optional<String> whyNot(String filter, Model model) {
        return SPECIAL.stream()
                .filter(needs -> needs.filter.equals(filter) && model.has(Capability.WRITTEN_AS_EQUATIONS))
                .findFirst()
                .flatMap(needs -> needs.capabilities.stream()
                        .flatMap(capability -> model.whyNot(capability).stream())
                        .findFirst()
                        .or(() -> needs.density && !hasDensities(model) ? Optional.of(NO_DENSITY) : Optional.empty()));
    }

    private static boolean hasDensities(Model model) {
        return model.prior(new Step()).density().exists()
                && model.transition(Step.typical()).density().exists();
    }
}
