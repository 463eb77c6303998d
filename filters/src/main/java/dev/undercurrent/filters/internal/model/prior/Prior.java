package dev.undercurrent.filters.internal.model.prior;

import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.ParametricModel;
import dev.undercurrent.filters.internal.model.expression.Mistake;
import dev.undercurrent.filters.internal.model.parameter.Parameter;
import dev.undercurrent.filters.internal.model.parameter.ParameterException;
import dev.undercurrent.filters.internal.model.parameter.ParameterVector;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;

/**
 * Independent laws for some of a model's numbers. Values that make no model, such as a negative standard deviation, are cut off.
 * A <em>point</em> has a value for each of the {@link #names}. Immutable.
 */
public final class Prior {
    /** At least one draw in twenty must make a model, of this many. Otherwise the prior is not what the user meant. */
    private static final int TRIAL_DRAWS = 200;

    private static final int LEAST_VALID = 10;
    private static final int MAX_TRIES = 10_000;

    /** One number: a parameter, or the entry of a vector or a matrix at an index. */
    private record Entry(Parameter parameter, int index, PriorLaw law) {}

    private final ParametricModel base;
    private final List<String> names;
    private final List<Entry> entries = new ArrayList<>();

    private Prior(ParametricModel base, Settings rule) {
        this.base = base;
        PriorLaws laws = PriorLaws.from(rule);
        Set<String> known = new LinkedHashSet<>();
        for (Parameter parameter : base.values().parameters()) {
            List<String> own = base.values().entryNames(parameter);
            for (int index = 0; index < own.size(); index++) {
                PriorLaw law = laws.byName.get(own.get(index));
                known.add(own.get(index));
                if (law != null) {
                    entries.add(new Entry(parameter, index, law));
                }
            }
        }
        names = known.stream().filter(laws.names()::contains).toList();
        base.family().parameters().stream()
                .filter(parameter -> parameter.shape().rank() == 0)
                .forEach(parameter -> known.add(parameter.name()));
        for (String name : laws.names()) {
            if (!names.contains(name)) {
                throw rule.section(PriorLaws.KEY)
                        .error(
                                Words.printable(name),
                                known.isEmpty()
                                        ? "is set, but " + base.type() + " has no parameters"
                                        : "is no number of this model. " + Mistake.suggestion(name, known, "numbers"));
            }
        }
    }

    /** Throws if a rule has none. */
    public static void require(Settings rule) {
        rule.require(PriorLaws.KEY, "give a law for each unknown parameter, as in {noiseSd: \"lognormal(0, 1)\"}");
    }

    /** The prior that a rule gives its model, whose other parameters keep their values. */
    public static Prior of(ParametricModel model, Settings rule) {
        require(rule);
        Prior prior = new Prior(model, rule);
        Rng random = new Rng(0);
        if (Stream.generate(() -> prior.anyDraw(random))
                        .limit(TRIAL_DRAWS)
                        .filter(point -> prior.model(point).isPresent())
                        .limit(LEAST_VALID)
                        .count()
                < LEAST_VALID) {
            throw rule.error(
                    PriorLaws.KEY,
                    "hardly ever gives values that make a model. Keep each law within its parameter's bounds, and give none to an entry that is tied to others, such as a probability of a row that sums to 1");
        }
        return prior;
    }

    /** Such as {@code phi} or {@code mean[1]}. */
    public List<String> names() {
        return names;
    }

    public int size() {
        return entries.size();
    }

    /** The parameters that have a law for some entry. */
    public List<Parameter> parameters() {
        return entries.stream().map(Entry::parameter).distinct().toList();
    }

    private double[] anyDraw(Rng random) {
        return entries.stream().mapToDouble(entry -> entry.law.draw(random)).toArray();
    }

    /** A point that makes a model. */
    public double[] draw(Rng random) {
        return Stream.generate(() -> anyDraw(random))
                .limit(MAX_TRIES)
                .filter(point -> model(point).isPresent())
                .findFirst()
                .orElseThrow();
    }

    /** All the model's values at a point. */
    public ParameterVector values(double[] point) {
        ParameterVector values = base.values();
        for (int k = 0; k < point.length; k++) {
            Entry entry = entries.get(k);
            DMatrixRMaj value = values.matrix(entry.parameter);
            value.set(entry.index, point[k]);
            values = values.with(entry.parameter, value);
        }
        return values;
    }

    /** Empty for a point that the prior rules out. */
    public Optional<ParametricModel> model(double[] point) {
        if (!IntStream.range(0, size()).allMatch(k -> entries.get(k).law.contains(point[k]))) {
            return Optional.empty();
        }
        try {
            return Optional.of(values(point))
                    .filter(ParameterVector::withinDomains)
                    .map(base::at);
        } catch (ParameterException noModel) {
            return Optional.empty();
        }
    }

    /** The free numbers of a point, in which a random walk meets no bounds of the laws. */
    public double[] toFree(double[] point) {
        return IntStream.range(0, size())
                .mapToDouble(k -> entries.get(k).law.toFree(point[k]))
                .toArray();
    }

    public double[] fromFree(double[] free) {
        return IntStream.range(0, size())
                .mapToDouble(k -> entries.get(k).law.fromFree(free[k]))
                .toArray();
    }

    /** The log-density of the free numbers of a point that makes a model, up to a constant. */
    public double logFreeDensity(double[] point) {
        double sum = 0;
        for (int k = 0; k < point.length; k++) {
            sum += entries.get(k).law.logFreeDensity(point[k]);
        }
        return sum;
    }
}
