package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.ParticleModel;
import dev.undercurrent.filters.SettingException;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.settings.Range;
import dev.undercurrent.filters.internal.settings.Settings;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A user's {@link ParticleModel}, run over columns. */
final class UserModel implements Model, Emission {
    private final ParticleModel model;
    private final List<String> components;
    private final Transition prior = new Moves(null);

    private UserModel(ParticleModel model) {
        this.model = model;
        components = List.copyOf(model.components());
    }

    /** The model of the class that {@code type} names. {@code read} gets each parameter that it reads. */
    static UserModel load(Settings settings, List<Parameter> read) {
        ParticleModel.Parameters parameters = (key, low, high) -> {
            double value = settings.number(key, Range.between(Math.max(low, -1e50), Math.min(high, 1e50)));
            boolean bounded = high - low < 1e6 * Math.abs(value) + 1e3;
            read.add(new Parameter(
                    key,
                    bounded ? Domain.between(low, high) : low >= 0 ? Domain.POSITIVE : Domain.real(Math.abs(value) + 1),
                    value));
            return value;
        };
        try {
            Class<? extends ParticleModel> type = Class.forName(
                            settings.text("type"), false, Thread.currentThread().getContextClassLoader())
                    .asSubclass(ParticleModel.class);
            for (Constructor<?> constructor : type.getConstructors()) {
                if (List.of(constructor.getParameterTypes()).equals(List.of(ParticleModel.Parameters.class))) {
                    return new UserModel(type.cast(constructor.newInstance(parameters)));
                }
            }
            return new UserModel(type.getConstructor().newInstance());
        } catch (InvocationTargetException e) {
            throw e.getCause() instanceof SettingException wrong
                    ? wrong
                    : settings.error("type", "names a class whose constructor threw " + e.getCause());
        } catch (ClassNotFoundException e) {
            throw settings.wrong("type", "be a built-in model, or a class in one of the configuration's jars");
        } catch (ReflectiveOperationException | ClassCastException | LinkageError e) {
            throw settings.wrong(
                    "type",
                    "name a public ParticleModel with a public constructor that takes Parameters or nothing (" + e
                            + ")");
        }
    }

    private static double[] row(double[][] columns, int index, double[] out) {
        for (int c = 0; c < out.length; c++) {
            out[c] = columns[c][index];
        }
        return out;
    }

    private static void setRow(double[] row, double[][] columns, int index) {
        for (int c = 0; c < columns.length; c++) {
            columns[c][index] = row[c];
        }
    }

    /** The law is the state itself. With no step, this is the prior. */
    private final class Moves implements Transition, ParticleModel.Context {
        private final @Nullable Step step;

        Moves(@Nullable Step step) {
            this.step = step;
        }

        @Override
        public void condition(double[][] from, Step current, double[][] law) {
            Kernels.copy(from, law);
        }

        @Override
        public void draw(double[][] law, Rng random, double[][] to) {
            ModelRandom generator = new ModelRandom(random);
            double[] state = new double[law.length];
            for (int i = 0; i < to[0].length; i++) {
                if (step == null) {
                    model.initialize(row(law, i, state), generator);
                } else {
                    model.move(row(law, i, state), this, generator);
                }
                setRow(state, to, i);
            }
        }

        @Override
        public boolean hasDensity() {
            return step != null && model instanceof ParticleModel.WithDensity && step.elapsed() > 0;
        }

        @Override
        public boolean densityIsScaled() {
            return false;
        }

        @Override
        public void logDensity(double[][] law, double[][] states, double[] out) {
            double[] from = new double[law.length];
            double[] to = new double[law.length];
            for (int i = 0; i < out.length; i++) {
                out[i] = Math.max(
                        -Double.MAX_VALUE / 4,
                        ((ParticleModel.WithDensity) model).logTransition(row(law, i, from), row(states, i, to), this));
            }
        }

        @Override
        public long number() {
            return Objects.requireNonNull(step).number();
        }

        @Override
        public double elapsed() {
            return Objects.requireNonNull(step).elapsed();
        }

        @Override
        public Optional<double[]> previousObservation() {
            return Optional.ofNullable(Objects.requireNonNull(step).previous()).map(double[]::clone);
        }
    }

    @Override
    public List<String> components() {
        return components;
    }

    @Override
    public Transition prior(Step step) {
        return prior;
    }

    @Override
    public Transition transition(Step step) {
        return new Moves(step);
    }

    @Override
    public Emission emission() {
        return this;
    }

    @Override
    public Optional<String> whyNoGaps() {
        return model instanceof ParticleModel.Timed
                ? Optional.empty()
                : Optional.of("it does not implement ParticleModel.Timed");
    }

    @Override
    public Optional<Transition> stationaryLaw() {
        return model instanceof ParticleModel.Stationary ? Optional.of(prior) : Optional.empty();
    }

    @Override
    public int size() {
        return model.observationSize();
    }

    @Override
    public void logLikelihood(double[][] states, double[] y, double[] out) {
        double[] state = new double[states.length];
        double[] observation = y.clone();
        for (int i = 0; i < out.length; i++) {
            out[i] = model.logLikelihood(row(states, i, state), observation);
        }
    }

    @Override
    public boolean generative() {
        return model instanceof ParticleModel.WithObservations;
    }

    /** With no distribution function, each particle votes by one draw, and a tie is broken at random. */
    @Override
    public void normalScores(double[][] states, int component, double value, double[] out) {
        try (Scratch scratch = Scratch.open(out.length)) {
            double[][] drawn = scratch.columns(size());
            Rng random = new Rng(Arrays.hashCode(states[0]));
            draw(states, random, drawn);
            double[] y = drawn[component];
            double tie = Normal.quantile(random.uniform());
            // Beyond every draw the votes would say "impossible", so there the draws' own spread sets the scale.
            double mean = Sums.sum(y) / y.length;
            Kernels.affine(y, 1, -mean, out);
            double beyond = (value - mean) / Math.sqrt(Sums.sumOfSquares(out) / y.length + Double.MIN_NORMAL);
            boolean outside = Arrays.stream(y).allMatch(each -> each < value)
                    || Arrays.stream(y).allMatch(each -> each > value);
            Arrays.setAll(
                    out, i -> outside ? beyond : y[i] == value ? tie : Math.copySign(Normal.MAX_SCORE, value - y[i]));
        }
    }

    @Override
    public void draw(double[][] states, Rng random, double[][] out) {
        ModelRandom generator = new ModelRandom(random);
        double[] state = new double[states.length];
        for (int i = 0; i < out[0].length; i++) {
            setRow(((ParticleModel.WithObservations) model).observe(row(states, i, state), generator), out, i);
        }
    }

    /** Every number that the model reads, within the bounds that it gives. */
    static List<Parameter> parameters(Settings settings) {
        List<Parameter> parameters = new ArrayList<>();
        load(settings, parameters);
        return parameters;
    }
}
