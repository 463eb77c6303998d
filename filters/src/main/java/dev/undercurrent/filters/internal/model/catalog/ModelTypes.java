package dev.undercurrent.filters.internal.model.catalog;

import dev.undercurrent.filters.ParticleModel;
import dev.undercurrent.filters.SettingException;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.io.settings.Values;
import dev.undercurrent.filters.internal.model.Bounds;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.ModelFamily;
import dev.undercurrent.filters.internal.model.ParametricModel;
import dev.undercurrent.filters.internal.model.builtin.Arch;
import dev.undercurrent.filters.internal.model.builtin.AutoJoint;
import dev.undercurrent.filters.internal.model.builtin.AutoLevel;
import dev.undercurrent.filters.internal.model.builtin.ChainFamilies;
import dev.undercurrent.filters.internal.model.builtin.DynamicBeta;
import dev.undercurrent.filters.internal.model.builtin.Kitagawa;
import dev.undercurrent.filters.internal.model.builtin.LocalLevel;
import dev.undercurrent.filters.internal.model.builtin.LocalTrend;
import dev.undercurrent.filters.internal.model.builtin.NonInjective;
import dev.undercurrent.filters.internal.model.builtin.PoissonCounts;
import dev.undercurrent.filters.internal.model.builtin.RangeBearing;
import dev.undercurrent.filters.internal.model.builtin.StochasticVolatility;
import dev.undercurrent.filters.internal.model.builtin.SwitchingVolatility;
import dev.undercurrent.filters.internal.model.builtin.TwoAssetVolatility;
import dev.undercurrent.filters.internal.model.parameter.DataSummary;
import dev.undercurrent.filters.internal.model.parameter.ParameterException;
import dev.undercurrent.filters.internal.model.prior.PriorLaws;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;

/** The models, by the name that {@code model.type} gives them. */
public final class ModelTypes {
    /**
     * One type of model.
     *
     * @param reader reads its settings, and returns its family
     * @param observesReturns whether its observations are returns, which users tend to have as prices
     */
    private record Type(Function<ParameterReader, ModelFamily> reader, boolean observesReturns) {
        static Type of(ModelFamily family) {
            return readBy(reader -> reader.read(family));
        }

        static Type ofReturns(ModelFamily family) {
            return new Type(of(family).reader, true);
        }

        /** For a family whose parameters depend on its other settings. */
        static Type readBy(Function<ParameterReader, ModelFamily> reader) {
            return new Type(reader, false);
        }
    }

    private static final Map<String, Type> BY_NAME = Map.ofEntries(
            Map.entry("stochastic-volatility", new Type(ModelTypes::stochasticVolatility, true)),
            Map.entry("switching-volatility", Type.ofReturns(SwitchingVolatility.FAMILY)),
            Map.entry("two-asset-volatility", Type.ofReturns(TwoAssetVolatility.FAMILY)),
            Map.entry("auto-level", Type.readBy(ModelTypes::autoLevel)),
            Map.entry("auto-joint", Type.readBy(ModelTypes::autoJoint)),
            Map.entry("local-level", Type.of(LocalLevel.FAMILY)),
            Map.entry("local-trend", Type.of(LocalTrend.FAMILY)),
            Map.entry("structural", Type.readBy(StructuralSettings::read)),
            Map.entry("position", Type.readBy(PositionSettings::read)),
            Map.entry("linear-gaussian", Type.readBy(MatrixModelSettings::linearGaussian)),
            Map.entry("switching-linear", Type.readBy(MatrixModelSettings::switchingLinear)),
            Map.entry("markov-chain", Type.readBy(ChainSettings::read)),
            Map.entry("pairwise-returns", Type.ofReturns(ChainFamilies.RETURNS)),
            Map.entry("poisson-counts", Type.of(PoissonCounts.FAMILY)),
            Map.entry("dynamic-beta", Type.of(DynamicBeta.FAMILY)),
            Map.entry("arch", Type.of(Arch.FAMILY)),
            Map.entry("range-bearing", Type.of(RangeBearing.FAMILY)),
            Map.entry("non-injective", Type.of(NonInjective.FAMILY)),
            Map.entry("equations", Type.readBy(EquationSettings::read)),
            Map.entry("rnn", Type.readBy(RnnSettings::read)),
            Map.entry("kitagawa", Type.of(Kitagawa.FAMILY)));

    /** A class has a package, or at least a capital letter, and no built-in name has either. */
    private static final Pattern CLASS_NAME = Pattern.compile("\\.|^\\p{Lu}[^-]*$");

    private ModelTypes() {}

    private static ModelFamily stochasticVolatility(ParameterReader reader) {
        return reader.read(StochasticVolatility.family(reader.settings.option("scaleByGap")));
    }

    private static ModelFamily autoLevel(ParameterReader reader) {
        ZoneId zone = zoneUnlessUtc(reader);
        String rule = "list a lower and a higher number, such as [0, 100], either of which may be null";
        Optional<Bounds> range = reader.settings.has("range")
                ? bounds(reader.settings.parse(
                        "range", rule, given -> bounds(given).map(any -> given)))
                : Optional.empty();
        return reader.family(values -> new AutoLevel(zone, range));
    }

    private static ZoneId zoneUnlessUtc(ParameterReader reader) {
        boolean local = reader.settings.has("zone") || !reader.feed.zone().equals(ZoneOffset.UTC);
        return local ? reader.zone() : ZoneOffset.UTC;
    }

    private static ModelFamily autoJoint(ParameterReader reader) {
        Settings settings = reader.settings;
        if (!settings.has("values") && reader.feed.values().size() > 1) {
            settings.supply("values", reader.feed.values());
        }
        String rule = "name from 2 to " + AutoJoint.MAX_VALUES
                + " different values. The members of a group, or a list under input.value, name them too. For one value, use auto-level";
        settings.require("values", rule);
        List<String> names = settings.texts("values");
        if (names.size() < 2
                || names.size() > AutoJoint.MAX_VALUES
                || Set.copyOf(names).size() < names.size()) {
            throw settings.wrong("values", rule);
        }
        ZoneId zone = zoneUnlessUtc(reader);
        boolean reports = settings.option("covariance");
        if (!reports && settings.has("halfLife")) {
            throw settings.error("halfLife", "has an effect only with covariance: true");
        }
        OptionalInt halfLife =
                reports ? OptionalInt.of(settings.integer("halfLife", 2, 1_000_000, 100)) : OptionalInt.empty();
        return reader.family(values -> new AutoJoint(names, zone, halfLife));
    }

    /** The bounds in a list of two, in which null stands for no bound. */
    private static Optional<Bounds> bounds(Object value) {
        if (!(value instanceof List<?> ends) || ends.size() != 2) {
            return Optional.empty();
        }
        double low = ends.get(0) == null
                ? Bounds.NONE.low()
                : Values.toNumber(ends.get(0)).orElse(Double.NaN);
        double high = ends.get(1) == null
                ? Bounds.NONE.high()
                : Values.toNumber(ends.get(1)).orElse(Double.NaN);
        return low < high ? Optional.of(new Bounds(low, high)) : Optional.empty();
    }

    public static Set<String> names() {
        return BY_NAME.keySet();
    }

    public static boolean observesReturns(String name) {
        Type type = BY_NAME.get(name);
        return type != null && type.observesReturns;
    }

    /** Whether a model of this type needs nothing but its name and {@code learning}. */
    public static boolean learnsOnline(String name) {
        try {
            Settings alone = new Settings(Map.of("type", name));
            ParametricModel read = read(alone, Guessing.FOR_LEARNING, PriorLaws.NONE, Feed.UNKNOWN, Optional.empty());
            return read.model().has(Capability.ONLINE_EM);
        } catch (SettingException needsMoreSettings) {
            return false;
        }
    }

    /** The model that the settings describe.  */
    public static ParametricModel read(
            Settings settings, Guessing guessing, PriorLaws priors, Feed feed, Optional<Duration> interval) {
        ParameterReader reader = new ParameterReader(settings, guessing, priors, feed, interval);
        try {
            String name;
            ModelFamily family;
            if (settings.has("type") && settings.require("type", "name a model") instanceof ParticleModel instance) {
                name = instance.getClass().getName();
                family = UserModelSettings.instance(reader, instance);
            } else {
                boolean className = settings.has("type")
                        && CLASS_NAME.matcher(settings.text("type")).find();
                family = className
                        ? UserModelSettings.named(reader)
                        : settings.choice("type", BY_NAME, null).reader.apply(reader);
                name = settings.text("type");
            }
            // A guess may depend on parameters that were read after it, so all are made again.
            ParametricModel model = ParametricModel.of(name, family, reader.values(), reader.leftOut());
            return model.leftOut().isEmpty() ? model : model.guessedFrom(DataSummary.UNKNOWN);
        } catch (ParameterException e) {
            throw settings.error(e.parameter(), e.problem());
        }
    }
}
