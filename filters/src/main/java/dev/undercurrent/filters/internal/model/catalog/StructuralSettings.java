package dev.undercurrent.filters.internal.model.catalog;

import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.model.Limits;
import dev.undercurrent.filters.internal.model.ModelFamily;
import dev.undercurrent.filters.internal.model.emission.Noise;
import dev.undercurrent.filters.internal.model.parameter.Parameter;
import dev.undercurrent.filters.internal.model.structural.Cycle;
import dev.undercurrent.filters.internal.model.structural.LocalClock;
import dev.undercurrent.filters.internal.model.structural.Structural;
import dev.undercurrent.filters.internal.model.structural.StructuralParameters;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The settings of a {@link Structural} model. */
public final class StructuralSettings {
    /** A step costs the square of this. */
    private static final int MAX_HIDDEN = 256;

    private static final int USUAL_HARMONICS = 3;

    private final ParameterReader reader;
    private final Settings model;
    private final boolean counts;
    private final StructuralParameters keys;

    private StructuralSettings(ParameterReader reader) {
        this.reader = reader;
        model = reader.settings;
        counts = reader.settings.option("counts");
        keys = StructuralParameters.of(counts);
    }

    static ModelFamily read(ParameterReader reader) {
        return new StructuralSettings(reader).family();
    }

    private ModelFamily family() {
        reader.read(keys.processSd());
        if (!counts) {
            reader.read(keys.noiseSd());
            reader.read(Noise.DEGREES);
        }
        Stream.of(keys.slopeSd(), keys.initialMean(), keys.initialSd()).forEach(reader::read);
        Structural.Form form = new Structural.Form(cycles(), inputs(), counts, keys);
        if (model.has("autoregression")) {
            reader.read(keys.phi(), model.section("autoregression"), "phi");
            reader.read(keys.disturbanceSd(), model.section("autoregression"), "sd");
        }
        // Flat formats write every other character as an underscore.
        List<String> columns = Structural.of(form, reader.values()).components().stream()
                .map(name -> name.replaceAll("\\W", "_"))
                .toList();
        if (Set.copyOf(columns).size() < columns.size()) {
            throw model.error(
                    form.inputs().isEmpty() ? "seasons" : "regression",
                    "makes the components " + String.join(", ", columns)
                            + ", but they must all differ: give a season another name, or list other names as regression.inputs");
        }
        return reader.family(values -> Structural.of(form, values));
    }

    private List<String> inputs() {
        if (!model.has("regression")) {
            return List.of();
        }
        Settings regression = model.section("regression");
        List<String> fields = reader.feed.inputs();
        if (!regression.has("inputs") && !fields.isEmpty()) {
            regression.supply(
                    "inputs",
                    fields.stream().map(name -> name.replace('.', '_')).toList());
        }
        regression.require(
                "inputs", "name a coefficient for each input. Set input.inputs, whose fields then name them");
        List<String> names = regression.texts("inputs");
        if (names.size() < fields.size()
                || names.size() > Limits.MAX_DIMENSION
                || names.stream().anyMatch(name -> name.isEmpty() || name.contains("."))) {
            throw regression.wrong(
                    "inputs", "list a name with no dot in it for each input, and at most " + Limits.MAX_DIMENSION);
        }
        reader.read(keys.regressionSd(), regression, "sd");
        reader.read(keys.regressionInitialSd(), regression, "initialSd");
        return names;
    }

    private List<Cycle> cycles() {
        List<Cycle> cycles = new ArrayList<>();
        if (model.has("seasons") && model.require("seasons", "list seasons").equals(List.of())) {
            model.record("seasons", List.of());
        } else if (model.has("seasons")) {
            model.sections("seasons").forEach(season -> cycles.add(cycle(season, cycles)));
        }
        if (2 * cycles.stream().mapToInt(cycle -> cycle.harmonics().size()).sum() > MAX_HIDDEN) {
            throw model.error("seasons", "have more than " + MAX_HIDDEN / 2 + " harmonics in all");
        }
        return cycles;
    }

    private Cycle cycle(Settings season, List<Cycle> earlier) {
        Period period = Period.read(season, reader.interval);
        int most = (int) Math.min(period.steps() / 2 + 1e-9, MAX_HIDDEN / 2.0);
        // A week's seventh harmonic is a day's first, and two copies of it could never be told apart.
        List<Integer> harmonics = IntStream.rangeClosed(
                        1, season.integer("harmonics", 1, most, Math.min(USUAL_HARMONICS, most)))
                .filter(own -> earlier.stream()
                        .noneMatch(other -> other.harmonics().stream()
                                .anyMatch(theirs -> Cycle.coincide(own / period.steps(), theirs / other.period()))))
                .boxed()
                .toList();
        if (harmonics.isEmpty()) {
            throw season.error(
                    "period", "adds nothing, as earlier seasons have all its harmonics: list the shorter period first");
        }
        long unnamed = earlier.stream()
                .filter(other -> other.name().startsWith("season"))
                .count();
        String name = season.text("name", period.name().orElse(unnamed == 0 ? "season" : "season" + (unnamed + 1)));
        if (!MatrixModelSettings.areNames(List.of(name))) {
            throw season.wrong("name", "be made of letters, digits and _");
        }
        Parameter sd = StructuralParameters.seasonSd(earlier.size(), counts);
        reader.read(sd, season, "sd");
        return new Cycle(name, period.steps(), harmonics, period.followsClock() ? clock() : Optional.empty(), sd);
    }

    private Optional<LocalClock> clock() {
        ZoneId zone = reader.zone();
        return reader.interval
                .filter(any -> !zone.getRules().isFixedOffset())
                .map(interval -> new LocalClock(zone, interval));
    }
}
