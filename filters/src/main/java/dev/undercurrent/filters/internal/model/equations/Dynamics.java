package dev.undercurrent.filters.internal.model.equations;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Gaussian;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.model.Fault;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.Transition;
import dev.undercurrent.filters.internal.model.expression.Affine;
import dev.undercurrent.filters.internal.model.expression.Expression;
import dev.undercurrent.filters.internal.model.expression.Program;
import dev.undercurrent.filters.internal.model.expression.Role;
import dev.undercurrent.filters.internal.model.expression.Scope;
import dev.undercurrent.filters.internal.model.law.Outcomes;
import dev.undercurrent.filters.internal.model.linear.LinearTransition;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The section that gives the first state or the next, compiled into the most particular form that it has: linear with normal
 * noise, any function with normal noise added, or general.
 */
final class Dynamics {
    /** No gap is crossed in more substeps than this, so that one tick cannot stall a stream. */
    private static final int MAX_REPEATS = 100_000;

    private final Section section;
    private final int size;
    private final int substeps;
    private final Program sampler;
    private final Optional<AddedNoise> added;
    private final Optional<LinearForm> linear;
    private final Optional<DrawnTransition.Densities> densities;

    /**
     * Results that are each a mean plus a weighted sum of standard normal variates.
     *
     * @param weights gives those of each result in turn
     */
    private record AddedNoise(List<Expression> centres, Program means, Program weights, int variates) {
        static AddedNoise of(List<Affine> forms) {
            List<Expression> variates = forms.stream()
                    .flatMap(form -> form.weights().keySet().stream())
                    .distinct()
                    .toList();
            List<Expression> centres = forms.stream().map(Affine::rest).toList();
            return new AddedNoise(
                    centres,
                    new Program(centres),
                    new Program(forms.stream()
                            .flatMap(form -> variates.stream().map(form::weightOf))
                            .toList()),
                    variates.size());
        }

        /** Empty if the noise has no finite size. */
        Optional<Covariance> at(Scope scope) {
            DMatrixRMaj root = DMatrixRMaj.wrap(centres.size(), variates, weights.values(scope));
            DMatrixRMaj covariance = variates == 0
                    ? new DMatrixRMaj(centres.size(), centres.size())
                    : CommonOps_DDRM.multTransB(root, root, null);
            return Double.isFinite(Sums.sum(covariance.data))
                    ? Optional.of(new Covariance(covariance))
                    : Optional.empty();
        }
    }

    Dynamics(Section section, int substeps) {
        this.section = section;
        this.substeps = substeps;
        size = section.results().size();
        sampler = new Program(section.results());
        Optional<AddedNoise> noise = section.uses(Role.DRAW)
                ? Optional.empty()
                : Affine.ofAll(section.results(), Role.NOISE).map(AddedNoise::of);
        linear = noise.flatMap(each -> LinearForm.of(each.centres, size));
        // Repeated through a function that is not linear, normal noise is normal no more.
        added = noise.filter(any -> substeps == 1 || linear.isPresent());
        densities = substeps == 1 ? DrawnTransition.Densities.of(section) : Optional.empty();
    }

    Section section() {
        return section;
    }

    boolean normal() {
        return added.isPresent();
    }

    boolean linear() {
        return linear.isPresent();
    }

    /** Whether any real values make a state. A component that is set exactly by a function, such as {@code max}, may be confined. */
    boolean unconstrained() {
        return linear()
                || section.results().stream()
                        .allMatch(result -> section.drawOf(result)
                                .flatMap(Line::distribution)
                                .map(drawn -> drawn.law().outcomes() == Outcomes.REAL
                                        && drawn.arguments().stream().noneMatch(argument -> argument.uses(Role.DRAW)))
                                .orElseGet(() -> normal()
                                        && (result.uses(Role.NOISE)
                                                || Affine.of(result, Role.STATE).isPresent())));
    }

    Bound at(double[] parameters) {
        return new Bound(parameters);
    }

    /** The dynamics at some values of the parameters. */
    final class Bound {
        private final boolean steady = !section.uses(Role.INPUT, Role.STEP);

        /** For a step of one interval, if all those are alike. */
        private final Optional<Covariance> usualNoise;

        private final Optional<LinearTransition> usualTransition;

        private Bound(double[] parameters) {
            Scope usual = Scope.of(parameters);
            usualNoise = added.filter(any -> steady).flatMap(noise -> noise.at(usual));
            usualTransition = linear.filter(any -> steady)
                    .map(form -> composed(form, usual))
                    .filter(Dynamics::finite)
                    .map(LinearTransition::new);
        }

        Transition transition(Scope scope, Step step) {
            boolean usual = steady && scope.dt() == 1;
            // An input such as a dose acts even if no time has passed.
            if (scope.dt() == 0 && !section.uses(Role.INPUT)) {
                return shift(0);
            }
            if (repeats(scope) > MAX_REPEATS) {
                // Longer substeps would make a differential equation unstable, and its numbers silently wrong.
                double gap = scope.dt();
                step.note(new Fault(
                        1,
                        () -> "model.substeps: the gap of " + Words.number(gap) + " intervals needs more than "
                                + MAX_REPEATS + " substeps, which is the most"));
                return shift(Double.NaN);
            }
            if (usual && usualTransition.isPresent()) {
                return usualTransition.get();
            }
            Inspector inspector = new Inspector(section, step);
            Object likeness = usual ? this : inspector;
            if (linear.isPresent()) {
                LinearMap map = composed(linear.get(), scope);
                if (!finite(map)) {
                    inspector.reportAll(scope.inSubstep(0, repeats(scope)), size, section.lines());
                }
                return new LinearTransition(map);
            }
            if (added.isPresent()) {
                Optional<Covariance> noise = usual ? usualNoise : added.get().at(scope);
                return new NormalTransition(added.get().means, noise, size, scope, inspector, likeness);
            }
            return new DrawnTransition(sampler, densities, repeats(scope), scope, inspector, likeness);
        }
    }

    /** A gap of several steps gets as many more substeps, or a differential equation would become unstable over it. */
    private int repeats(Scope scope) {
        return substeps == 1 ? 1 : (int) Math.max(substeps, Math.rint(substeps * scope.dt()));
    }

    /** The transition that only adds a number to each component. */
    private LinearTransition shift(double by) {
        DMatrixRMaj offset = new DMatrixRMaj(size, 1);
        offset.fill(by);
        return new LinearTransition(
                new LinearMap(CommonOps_DDRM.identity(size), offset, Covariance.ofSds(new double[size])));
    }

    private static boolean finite(LinearMap map) {
        return Double.isFinite(Sums.sum(map.offset().data));
    }

    /** The linear maps of all substeps, one after another. */
    private LinearMap composed(LinearForm form, Scope scope) {
        int repeats = repeats(scope);
        LinearMap whole = substep(form, scope.inSubstep(0, repeats));
        for (int index = 1; index < repeats; index++) {
            LinearMap next = substep(form, scope.inSubstep(index, repeats));
            Gaussian moved =
                    next.apply(new Gaussian(whole.offset(), whole.noise().matrix()));
            whole = new LinearMap(
                    Matrices.times(next.matrix(), whole.matrix()), moved.mean(), new Covariance(moved.covariance()));
        }
        return whole;
    }

    private LinearMap substep(LinearForm form, Scope scope) {
        Optional<Covariance> noise = added.orElseThrow().at(scope);
        LinearMap map = form.at(scope, noise.orElseGet(() -> Covariance.ofSds(new double[size])));
        if (noise.isEmpty()) {
            map.offset().fill(Double.NaN);
        }
        return map;
    }
}
