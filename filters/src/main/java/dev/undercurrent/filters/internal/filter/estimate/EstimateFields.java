package dev.undercurrent.filters.internal.filter.estimate;

import dev.undercurrent.filters.Blame;
import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.Status;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Every field of an estimate. Its JSON, its CSV columns, its parsing and its equality all follow from this table, so a
 * new field is an entry at the end of {@link #ALL}, and a method in {@link Estimate} that {@link AbstractEstimate} overrides.
 */
public final class EstimateFields {
    public static final EstimateField<String> SERIES =
            EstimateField.single("series", FieldType.TEXT, Estimate::series, ReportedEstimate::name);
    public static final EstimateField<Long> STEP =
            EstimateField.single("step", FieldType.WHOLE, Estimate::step, from -> from.report().step);
    public static final EstimateField<Optional<Instant>> TIME = EstimateField.single(
            "time", FieldType.TIME, Estimate::time, from -> Optional.ofNullable(from.report().time));
    public static final EstimateField<Status> STATUS =
            EstimateField.single("status", FieldType.STATUS, Estimate::status, from -> from.report().status);
    public static final EstimateField<Boolean> LOST_TRACK =
            EstimateField.single("lostTrack", FieldType.FLAG, Estimate::lostTrack, from -> from.report().lostTrack);
    public static final EstimateField<double[]> OBSERVED = new EstimateField<>(
            "observed",
            FieldType.NUMBERS,
            Estimate::observed,
            ReportedEstimate::shownObservation,
            shape -> shape.eachObserved("observed"));
    public static final EstimateField<Map<String, Marginal>> STATE = new EstimateField<>(
            "state", RecordTypes.STATE, Estimate::state, ReportedEstimate::namedState, shape -> shape.state("state"));
    public static final EstimateField<OptionalDouble> ESS =
            EstimateField.single("ess", FieldType.OPTIONAL_NUMBER, Estimate::ess, from -> unlessNaN(from.report().ess));
    public static final EstimateField<Double> LOG_LIKELIHOOD = EstimateField.single(
            "logLikelihood", FieldType.NUMBER_OR_NAN, Estimate::logLikelihood, from -> from.report().logLikelihood);
    public static final EstimateField<OptionalDouble> LOG_LIKELIHOOD_MC_ERROR = EstimateField.single(
            "logLikelihoodMcError",
            FieldType.OPTIONAL_NUMBER,
            Estimate::logLikelihoodMcError,
            from -> unlessNaN(from.report().logLikelihoodError));
    public static final EstimateField<OptionalDouble> LOG_PREDICTIVE = EstimateField.single(
            "logPredictive",
            FieldType.OPTIONAL_NUMBER,
            Estimate::logPredictive,
            from -> unlessNaN(from.report().logPredictive));
    public static final EstimateField<OptionalDouble> ELBO =
            EstimateField.ofSomeFilters("elbo", FieldType.OPTIONAL_NUMBER, Estimate::elbo, from -> from.report().elbo);
    public static final EstimateField<double[]> PIT = new EstimateField<>(
            "pit",
            FieldType.NUMBERS,
            Estimate::pit,
            from -> from.report().pit.clone(),
            shape -> shape.eachObserved("pit"));
    public static final EstimateField<double[]> REGIMES = new EstimateField<>(
            "regimes",
            FieldType.NUMBERS,
            Estimate::regimes,
            from -> from.report().regimes.clone(),
            shape -> EstimateShape.list("regimes", shape.regimes()));
    public static final EstimateField<Map<String, Double>> PARAMETERS = EstimateField.ofSomeFilters(
            "parameters",
            FieldType.mapOf(FieldType.NUMBER),
            Estimate::parameters,
            from -> from.report().parameters.values());
    public static final EstimateField<Map<String, Map<String, Double>>> STATISTICS = EstimateField.ofSomeFilters(
            "statistics",
            FieldType.mapOf(FieldType.mapOf(FieldType.NUMBER)),
            Estimate::statistics,
            ReportedEstimate::groupedStatistics);
    public static final EstimateField<Optional<Estimate.Smoothed>> SMOOTHED = new EstimateField<>(
            "smoothed",
            FieldType.optionalOf(RecordTypes.SMOOTHED),
            Estimate::smoothed,
            ReportedEstimate::namedSmoothed,
            EstimateShape::smoothed);
    public static final EstimateField<Optional<FullForecast>> FORECAST = new EstimateField<>(
            "forecast",
            FieldType.optionalOf(RecordTypes.FORECAST),
            FullForecast::of,
            ReportedEstimate::namedForecast,
            EstimateShape::forecast);

    /** A series knows only its name, so they are added on the way out. */
    public static final EstimateField<Map<String, String>> TAGS = new EstimateField<>(
            "tags", FieldType.mapOf(FieldType.TEXT), Estimate::tags, from -> Map.of(), shape -> List.of());

    public static final EstimateField<List<Marginal>> EXPECTED = new EstimateField<>(
            "expected",
            FieldType.listOf(RecordTypes.MARGINAL),
            Estimate::expected,
            ReportedEstimate::shownExpectation,
            EstimateShape::expected);
    public static final EstimateField<OptionalDouble> SURPRISE = new EstimateField<>(
            "surprise",
            FieldType.OPTIONAL_NUMBER,
            Estimate::surprise,
            from -> unlessNaN(from.report().surprise),
            shape -> shape.expects() ? List.of("surprise") : List.of());

    /** The sentence of each event, by its kind. It holds no number, so it has no column in a table. */
    public static final EstimateField<Map<String, String>> EVENTS = new EstimateField<>(
            "events",
            FieldType.mapOf(FieldType.TEXT),
            EstimateFields::sentences,
            ReportedEstimate::sentences,
            shape -> List.of());

    public static final EstimateField<Map<String, Marginal>> POSTERIOR = EstimateField.ofSomeFilters(
            "posterior",
            RecordTypes.STATE,
            Estimate::posterior,
            from -> from.report().parameters.posterior());

    /** It belongs to an event, so it has no column in a table either. */
    public static final EstimateField<Optional<Instant>> EXPECTED_AT = new EstimateField<>(
            "expectedAt",
            FieldType.TIME,
            Estimate::expectedAt,
            from -> Optional.ofNullable(from.report().expectedAt),
            shape -> List.of());

    /** The labels of the kinds of incident that are open. */
    public static final EstimateField<List<String>> INCIDENTS = new EstimateField<>(
            "incidents",
            FieldType.listOf(FieldType.TEXT),
            EstimateFields::openKinds,
            ReportedEstimate::openKinds,
            shape -> List.of());

    public static final EstimateField<Boolean> MUTED = new EstimateField<>(
            "muted",
            FieldType.FLAG,
            Estimate::muted,
            from -> from.report().muted,
            shape -> shape.mutes() ? List.of("muted") : List.of());

    /** Whether a series is fed by windows does not follow from its rule, so this and {@link #PARTIAL} get their columns from the configuration. */
    public static final EstimateField<OptionalLong> TICKS = new EstimateField<>(
            "ticks",
            FieldType.OPTIONAL_WHOLE,
            Estimate::ticks,
            from -> from.report().ticks(),
            shape -> List.of());

    public static final EstimateField<Boolean> PARTIAL = new EstimateField<>(
            "partial", FieldType.FLAG, Estimate::partial, from -> from.report().partial(), shape -> List.of());

    public static final EstimateField<List<Blame>> BLAME = new EstimateField<>(
            "blame", RecordTypes.BLAME, Estimate::blame, ReportedEstimate::blameOfEvent, shape -> List.of());

    public static final EstimateField<Map<String, Map<String, Double>>> COVARIANCE = EstimateField.ofSomeFilters(
            "covariance",
            FieldType.mapOf(FieldType.mapOf(FieldType.NUMBER)),
            Estimate::covariance,
            from -> from.namedCovariance(false));

    public static final EstimateField<Map<String, Map<String, Double>>> CORRELATION = EstimateField.ofSomeFilters(
            "correlation",
            FieldType.mapOf(FieldType.mapOf(FieldType.NUMBER)),
            Estimate::correlation,
            from -> from.namedCovariance(true));

    /** In the order of the JSON. */
    public static final List<EstimateField<?>> ALL = List.of(
            SERIES,
            STEP,
            TIME,
            STATUS,
            LOST_TRACK,
            OBSERVED,
            STATE,
            ESS,
            LOG_LIKELIHOOD,
            LOG_LIKELIHOOD_MC_ERROR,
            LOG_PREDICTIVE,
            ELBO,
            PIT,
            REGIMES,
            PARAMETERS,
            STATISTICS,
            SMOOTHED,
            FORECAST,
            TAGS,
            EXPECTED,
            SURPRISE,
            EVENTS,
            POSTERIOR,
            EXPECTED_AT,
            INCIDENTS,
            MUTED,
            TICKS,
            PARTIAL,
            BLAME,
            COVARIANCE,
            CORRELATION);

    /** The fields about events and incidents. They belong to few estimates, so formats with a column for each value leave them out. */
    public static final List<EstimateField<?>> OF_EVENTS = List.of(EVENTS, EXPECTED_AT, INCIDENTS, BLAME);

    /** The fields that say which tick an estimate is for, and how it went. They lead each row of CSV. */
    public static final List<EstimateField<?>> HEADING = List.of(SERIES, STEP, TIME, STATUS, LOST_TRACK);

    /** The fields that are written whichever others are chosen. */
    public static final List<EstimateField<?>> ALWAYS =
            Stream.concat(HEADING.stream(), Stream.of(TAGS, MUTED, PARTIAL)).toList();

    /** Users rely on the order of these columns, so any other field's come after them. */
    private static final List<EstimateField<?>> FIRST_COLUMNS = List.of(
            OBSERVED,
            STATE,
            ESS,
            LOG_LIKELIHOOD,
            LOG_LIKELIHOOD_MC_ERROR,
            LOG_PREDICTIVE,
            PIT,
            REGIMES,
            ELBO,
            STATISTICS,
            PARAMETERS,
            SMOOTHED,
            FORECAST);

    /** These parts of the forecast come after all other columns but {@code muted}, whose places users rely on too. */
    private static final Pattern LAST_COLUMNS = Pattern.compile("forecast\\.(time|observed\\.\\d+\\.original\\..*)");

    private EstimateFields() {}

    /** The path of every number after the heading that estimates of this shape can hold. */
    public static List<String> columns(EstimateShape shape) {
        return ordered(Stream.concat(FIRST_COLUMNS.stream(), ALL.stream())
                .distinct()
                .filter(field -> !HEADING.contains(field))
                .flatMap(field -> field.columns().apply(shape).stream()));
    }

    /** The columns of one table, which may be those of several rules, each once and in their order. */
    public static List<String> ordered(Stream<String> columns) {
        return columns.distinct()
                .sorted(Comparator.comparing((String path) -> path.equals(MUTED.name()))
                        .thenComparing(path -> LAST_COLUMNS.matcher(path).matches()))
                .toList();
    }

    private static Map<String, String> sentences(Estimate estimate) {
        if (estimate instanceof AbstractEstimate own) {
            return own.get(EVENTS);
        }
        Map<String, String> sentences = new LinkedHashMap<>();
        estimate.events().forEach(event -> sentences.put(event.kind().label(), event.message()));
        return sentences;
    }

    private static List<String> openKinds(Estimate estimate) {
        return estimate instanceof AbstractEstimate own
                ? own.get(INCIDENTS)
                : estimate.incidents().stream().map(Event.Kind::label).toList();
    }

    private static OptionalDouble unlessNaN(double value) {
        return Double.isNaN(value) ? OptionalDouble.empty() : OptionalDouble.of(value);
    }
}
