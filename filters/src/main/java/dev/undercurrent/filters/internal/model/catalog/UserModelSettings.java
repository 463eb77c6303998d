package dev.undercurrent.filters.internal.model.catalog;

import dev.undercurrent.filters.ParticleModel;
import dev.undercurrent.filters.SettingException;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.math.Range;
import dev.undercurrent.filters.internal.model.ModelFamily;
import dev.undercurrent.filters.internal.model.parameter.ParameterException;
import dev.undercurrent.filters.internal.model.parameter.Reparameterization;
import dev.undercurrent.filters.internal.model.user.UserModel;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.util.Arrays;
import java.util.TreeSet;

/** The settings of a user's {@link ParticleModel}, whose {@code type} is the name of its class, or an instance. */
final class UserModelSettings {
    private UserModelSettings() {}

    static ModelFamily instance(ParameterReader reader, ParticleModel instance) {
        reader.settings.record("type", instance);
        return reader.family(values -> new UserModel(instance));
    }

    /** The family's parameters are the numbers that the class's constructor asks for, so it is called once to learn them. */
    static ModelFamily named(ParameterReader reader) {
        Constructor<? extends ParticleModel> constructor = constructor(reader.settings);
        construct(
                constructor,
                (key, low, high) -> reader.read(
                        key,
                        Range.between(Math.max(low, -1e50), Math.min(high, 1e50)),
                        value -> reparameterization(low, high, value)));
        return reader.family(values -> new UserModel(construct(constructor, (key, low, high) -> values.number(key))));
    }

    /** Bounds that lie vastly farther apart than the value is large are taken to stand for no bound. */
    private static Reparameterization reparameterization(double low, double high, double value) {
        if (high - low < 1e6 * Math.abs(value) + 1e3) {
            return Reparameterization.between(low, high);
        }
        return low >= 0 ? Reparameterization.LOGARITHM : Reparameterization.real(Math.abs(value) + 1);
    }

    private static Constructor<? extends ParticleModel> constructor(Settings settings) {
        try {
            Class<? extends ParticleModel> type = Class.forName(
                            settings.text("type"), false, Thread.currentThread().getContextClassLoader())
                    .asSubclass(ParticleModel.class);
            Class<?>[] parameters = {ParticleModel.Parameters.class};
            boolean takesThem = Arrays.stream(type.getConstructors())
                    .anyMatch(each -> Arrays.equals(each.getParameterTypes(), parameters));
            return takesThem ? type.getConstructor(parameters) : type.getConstructor();
        } catch (ClassNotFoundException e) {
            throw settings.wrong(
                    "type",
                    "be a built-in model, or a class in one of the configuration's jars. The built-in models are "
                            + String.join(", ", new TreeSet<>(ModelTypes.names())));
        } catch (NoSuchMethodException | ClassCastException | LinkageError e) {
            throw unusable(settings.text("type"), e);
        }
    }

    private static ParticleModel construct(
            Constructor<? extends ParticleModel> constructor, ParticleModel.Parameters parameters) {
        try {
            return constructor.getParameterCount() == 0
                    ? constructor.newInstance()
                    : constructor.newInstance(parameters);
        } catch (InvocationTargetException e) {
            throw e.getCause() instanceof SettingException wrong
                    ? wrong
                    : new ParameterException("type", "names a class whose constructor threw " + e.getCause());
        } catch (ReflectiveOperationException | LinkageError e) {
            throw unusable(constructor.getName(), e);
        }
    }

    private static ParameterException unusable(String name, Throwable cause) {
        return new ParameterException(
                "type",
                "is " + Words.quote(name)
                        + ", but must name a public ParticleModel with a public constructor that takes Parameters or nothing ("
                        + cause + ")");
    }
}
