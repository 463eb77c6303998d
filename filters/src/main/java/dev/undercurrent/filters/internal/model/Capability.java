package dev.undercurrent.filters.internal.model;

import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * Something that only some models can do. A model lists its own in {@link Capabilities}, and a filter asks for one with
 * {@link Model#find}. Those that describe linear structure are in the package {@code linear}.
 *
 * @param <T> what a model that has the capability hands over; {@code Boolean} if it only has to say so
 */
@SuppressWarnings("UnusedTypeParameter") // It ties each key to the type of its value in Capabilities.
public final class Capability<T> {
    /** Its emissions can draw observations and give their distribution function, and not only their likelihood. */
    public static final Capability<Boolean> GENERATIVE =
            new Capability<>("it does not implement ParticleModel.WithObservations");

    /** Its transitions honour {@link Step#elapsed}, also for a fraction of a step. */
    public static final Capability<Boolean> SPANS_GAPS = new Capability<>("it is defined for whole steps only");

    /** Any real values of its free components make a state, so particles may be placed where no transition has led. */
    public static final Capability<Boolean> UNCONSTRAINED =
            new Capability<>("it does not implement ParticleModel.Unconstrained");

    /** Its prior is centred on the first observation, so that nothing is known before there is one. */
    public static final Capability<Boolean> CENTRED_PRIOR = new Capability<>("its prior is fixed");

    /** It gives no noise levels, so only the filter that learns them can run it. Its seasons follow the clock of this zone. */
    public static final Capability<ZoneId> UNKNOWN_NOISE = new Capability<>("its noise levels are given");

    /** It does not say how its values move together. The offer is the half-life, in ticks, of the covariance that estimates report, if they do. */
    public static final Capability<OptionalInt> UNKNOWN_RELATIONS = new Capability<>("its relations are given");

    /** The bounds that the rule gives its level and its values. */
    public static final Capability<Bounds> RANGE = new Capability<>("it has no range");

    /** It calls a user's code, which may throw at any point of a step. */
    public static final Capability<Boolean> USER_CODE = new Capability<>("it is built in");

    /** The distribution that its state settles into, or one that is close enough to start a simulation from. */
    public static final Capability<Transition> STATIONARY = new Capability<>("its state never settles");

    /** A user wrote it as equations. The offer lists what in them does less than it seems to, given whether steps can span any time. */
    public static final Capability<Function<Boolean, List<String>>> WRITTEN_AS_EQUATIONS =
            new Capability<>("it is not written as equations");

    /** A way to move particles with the observation in view. */
    public static final Capability<Guide> GUIDE = new Capability<>("it offers no proposal");

    /** The distribution of an observation given the previous state, in closed form. */
    public static final Capability<ExactPrediction> EXACT_PREDICTION =
            new Capability<>("its prediction has no closed form");

    /** Additive statistics beyond the moments that every component has. */
    public static final Capability<List<Functional>> STATISTICS = new Capability<>("it has no statistics of its own");

    /** How to learn its parameters as ticks arrive. */
    public static final Capability<EmStep.Source> ONLINE_EM = new Capability<>("it cannot learn online");

    /** The outside inputs that drive it. */
    public static final Capability<Inputs> INPUTS = new Capability<>("it takes no inputs");

    /** The components that follow from the others. */
    public static final Capability<DerivedComponents> DERIVED_COMPONENTS =
            new Capability<>("all its components are free");

    /** What each of its observed values is confined to. */
    public static final Capability<List<Support>> SUPPORT = new Capability<>("it takes any number");

    /** Its hidden state takes finitely many values. */
    public static final Capability<DiscreteStates> DISCRETE_STATES = new Capability<>("its state is continuous");

    /** It has a {@code noiseSd}, and takes a tick's own in its place. */
    public static final Capability<Boolean> OWN_NOISE = new Capability<>("it has no noiseSd");

    /** Its observations are returns over one step, so a return over any other gap is scaled to one step first. */
    public static final Capability<Boolean> SCALED_BY_GAP = new Capability<>("scaleByGap is not set");

    /** Its observations are centred on some of its components, so that both can be angles. */
    public static final Capability<Location> LOCATION = new Capability<>("its observations are not centred on a level");

    /** What is wrong with a whole observation, whose values are each in its {@link #SUPPORT}. */
    public static final Capability<Function<double[], Optional<String>>> OBJECTION =
            new Capability<>("it takes any values");

    /** Recognises the values that a device reports when it has no reading. A tick with those is a missing one. */
    public static final Capability<Predicate<double[]>> NO_READING = new Capability<>("all its values are readings");

    /** Where a simulation starts, if the prior is too wide to draw a plausible series from. */
    public static final Capability<Function<Step, Transition>> SIMULATION_START = new Capability<>("its prior serves");

    /** What a user should know about the way it spans gaps, if anything. It may take time to find out. */
    public static final Capability<Supplier<Optional<String>>> GAP_CAUTION =
            new Capability<>("it spans any gap exactly");

    /** The interval that a fit gives its rule if that has none, from the usual gap between ticks. */
    public static final Capability<UnaryOperator<Duration>> USUAL_INTERVAL = new Capability<>("a tick can be a step");

    /** Its steps may read the {@linkplain Step#previous last observation}, which is the same for all particles. */
    public static final Capability<Boolean> READS_LAST_OBSERVATION = new Capability<>("its state alone moves it on");

    /** How it moves on from observations that differ between particles, as those of simulated paths do. */
    public static final Capability<Feedback> FEEDBACK = new Capability<>("its observations do not move its state");

    /** The name of the filter that runs it unless the rule names another. */
    public static final Capability<String> USUAL_FILTER = new Capability<>("particles run it");

    /** Why no filter but the usual one can run it, in words that continue "it needs". */
    public static final Capability<String> ONE_FILTER = new Capability<>("several filters can run it");

    private final String usualAbsence;

    /** {@code usualAbsence} is the clause that says why a model lacks it, unless the model gives its own reason. */
    public Capability(String usualAbsence) {
        this.usualAbsence = usualAbsence;
    }

    String usualAbsence() {
        return usualAbsence;
    }
}
