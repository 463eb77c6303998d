package dev.undercurrent.filters.internal.model.catalog;

import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Range;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.ModelFamily;
import dev.undercurrent.filters.internal.model.parameter.DataSummary;
import dev.undercurrent.filters.internal.model.parameter.Domain;
import dev.undercurrent.filters.internal.model.parameter.Parameter;
import dev.undercurrent.filters.internal.model.parameter.ParameterVector;
import dev.undercurrent.filters.internal.model.parameter.Reparameterization;
import dev.undercurrent.filters.internal.model.parameter.Shape;
import dev.undercurrent.filters.internal.model.prior.PriorLaws;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;

/** Reads a model's parameters from its settings in turn. One that is left out comes from its prior, a guess or a default. */
final class ParameterReader {
    /** The model's section, from which the keys that are not parameters are read directly. */
    final Settings settings;

    /** The laws of the parameters that need not be given. */
    final PriorLaws priors;

    /** The time that one step stands for. */
    final Optional<Duration> interval;

    final Feed feed;
    private final Guessing guessing;
    private final Map<String, Parameter> declared = new LinkedHashMap<>();
    private final List<Parameter> leftOut = new ArrayList<>();
    private ParameterVector values = ParameterVector.EMPTY;

    ParameterReader(Settings settings, Guessing guessing, PriorLaws priors, Feed feed, Optional<Duration> interval) {
        this.priors = priors;
        this.feed = feed;
        this.interval = interval;
        this.settings = settings;
        this.guessing = guessing;
    }

    /** Whether the model is read for a fit, and so may lack what that will find. */
    boolean isFitting() {
        return guessing == Guessing.FOR_FITTING;
    }

    /** The values so far. Those that were left out are placeholders, of the right shape. */
    ParameterVector values() {
        return values;
    }

    List<Parameter> leftOut() {
        return List.copyOf(leftOut);
    }

    /** Reads every parameter of a family, and returns the family. */
    ModelFamily read(ModelFamily family) {
        family.parameters().forEach(this::read);
        return family;
    }

    /** The family of the parameters that have been read. */
    ModelFamily family(Function<ParameterVector, Model> constructor) {
        return new ModelFamily(List.copyOf(declared.values()), constructor);
    }

    void read(Parameter parameter) {
        read(parameter, settings, parameter.name());
    }

    /** Reads a parameter that is written under another key, or in a mapping within the model's. */
    void read(Parameter parameter, Settings holder, String key) {
        declared.put(parameter.name(), parameter);
        if (!holder.has(key) && parameter.shape().rank() == 0) {
            priors.typical(parameter.name(), parameter.domain().entries())
                    .ifPresent(value -> holder.supply(key, value));
        }
        if (!holder.has(key) && guessing.allows(parameter)) {
            holder.supply(
                    key,
                    ModelSettings.written(
                            parameter, parameter.guess().orElseThrow().from(DataSummary.UNKNOWN, values)));
            leftOut.add(parameter);
        }
        if (holder.has(key) || parameter.required()) {
            DMatrixRMaj value = value(parameter, holder, key);
            parameter.domain().check().apply(value).ifPresent(problem -> {
                throw holder.error(key, problem);
            });
            values = values.with(parameter, value);
        } else if (parameter.fallback().isPresent() && priors.names().isEmpty()) {
            // Under a prior a default may follow a parameter that is unknown, and so has no one value.
            holder.record(key, values.number(parameter));
        }
    }

    /** Reads a number whose domain depends on its own size, as a user's model declares them. */
    double read(String key, Range range, DoubleFunction<Reparameterization> reparameterization) {
        double value = settings.number(key, range);
        read(Parameter.number(key, Domain.of(range, reparameterization.apply(value)))
                .fitted(Parameter.Fitting.ALWAYS));
        return value;
    }

    private DMatrixRMaj value(Parameter parameter, Settings holder, String key) {
        Shape shape = parameter.shape();
        Range entries = parameter.domain().entries();
        return switch (shape.rank()) {
            case 0 -> Matrices.column(holder.number(key, entries));
            case 1 -> Matrices.row(holder.vector(key, shape.columns().applyAsInt(values), entries));
            default ->
                holder.matrix(
                        key, shape.rows().applyAsInt(values), shape.columns().applyAsInt(values));
        };
    }

    /** The model's time zone, which is the feed's unless it names another. */
    ZoneId zone() {
        return settings.zone(
                "zone", feed.zone().equals(ZoneOffset.UTC) ? "UTC" : feed.zone().getId());
    }
}
