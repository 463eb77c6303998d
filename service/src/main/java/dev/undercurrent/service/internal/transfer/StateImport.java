package dev.undercurrent.service.internal.transfer;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.series.assembly.Assembly;
import dev.undercurrent.filters.internal.series.assembly.WindowsSnapshot;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.KeyHash;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.config.Topics;
import dev.undercurrent.serdes.internal.saved.Reach;
import dev.undercurrent.serdes.internal.saved.RuleFit;
import dev.undercurrent.serdes.internal.saved.Saved;
import dev.undercurrent.serdes.internal.saved.StateFile;
import dev.undercurrent.service.internal.cluster.Cluster;
import dev.undercurrent.service.internal.cluster.GroupCheck;
import dev.undercurrent.service.internal.cluster.TopicSetup;
import dev.undercurrent.service.internal.process.Failure;
import dev.undercurrent.topology.internal.ingest.Codecs;
import dev.undercurrent.topology.internal.ordering.TickTimes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.KafkaConsumer;

/** Gives a pipeline the state in a file. Nothing is sent until it is known where every item goes. */
public final class StateImport {
    /**
     * What the user has asked for.
     *
     * @param hash the producers' hash, if it was named
     * @param rewinds whether series may be moved back in time
     */
    public record Request(StateFile file, Optional<KeyHash> hash, boolean rewinds) {}

    /** Hears what becomes of the items. */
    public interface Listener {
        /** A sentence on something that is not imported, or that the user should know. */
        void say(String message);

        /** It is called before records are written to a topic that others may read. */
        void beforeWritingTo(String input);
    }

    /** The numbers of series that were sent, that the pipeline had already, that it would have moved back, and that did not fit. */
    public record Result(long sent, long same, long behind, long unfit) {}

    private final Cluster cluster;
    private final Configuration configuration;
    private final Rules rules;
    private final Request request;
    private final Listener listener;
    private final Progress progress;
    private final Topics topics;
    private final RuleFit fit;

    /** For each key, the time of its latest tick that the pipeline has yet to read, and that would come before the saved state. */
    private final Map<String, Long> unread = new HashMap<>();

    /** The keys of the series that have got further, whose windows and ticks in transit are not sent either. */
    private final Set<String> heldBack = new HashSet<>();

    private long ticksInTransit;
    private long sent;
    private long same;
    private long behind;
    private long unfit;

    public StateImport(
            Cluster cluster,
            Configuration configuration,
            Rules rules,
            Request request,
            Listener listener,
            Progress progress) {
        this.cluster = cluster;
        this.configuration = configuration;
        this.rules = rules;
        this.request = request;
        this.listener = listener;
        this.progress = progress;
        topics = configuration.topics();
        fit = new RuleFit(rules);
    }

    public Result run(TopicSetup setup) {
        new GroupCheck(cluster, topics).requireAtStart();
        try (KafkaConsumer<byte[], byte[]> reader = cluster.clients().consumer();
                PipelineState own = new PipelineState(fit, any -> true, listener::say, progress)) {
            TopicScan scan = new TopicScan(reader, progress);
            Placement placement = Placement.of(cluster, topics, setup.statePartitions(), request.hash, scan);
            ResumePoint resume = new ResumePoint(setup);
            request.file.forEach("Placing the series", item -> survey(item, placement, resume));
            setup.ensureAll();
            boolean running = !cluster.members().isEmpty();
            UnreadInput input =
                    new UnreadInput(cluster, topics, scan, new TickTimes(new Codecs(configuration, rules).decoder()));
            // The ticks that were sent before the import are to get through the repartition ahead of it.
            long left = running && topics.repartition() > 0 ? input.awaitRead() : 0;
            if (left > 0) {
                listener.say("warning: the pipeline has yet to read up to " + left
                        + " earlier records, whose ticks will come after the saved state");
            }
            own.read(cluster, false);
            if (running || own.hasRun()) {
                intoOld(own, placement, resume, input);
                if (!running && sent > 0) {
                    listener.say(
                            "The pipeline takes this state up when it next runs. Until then, `state show` and `state export` give the older one");
                }
            } else {
                intoNew(own, placement, resume, input);
            }
        }
        return new Result(sent, same, behind, unfit);
    }

    /** Throws for whatever would stop the import halfway. */
    private void survey(Saved item, Placement placement, ResumePoint resume) {
        if (item instanceof Saved.RuleJson rule) {
            fit.add(rule);
        } else if (item instanceof Saved.Position position) {
            resume.add(position.position());
        } else if (item instanceof Saved.State state) {
            placement.of(keyOf(state));
            if (state instanceof Saved.OfSeries series) {
                fit.of(series);
            }
            ticksInTransit +=
                    state instanceof Saved.InTransit transit ? transit.ticks().size() : 0;
        }
    }

    private String keyOf(Saved.State item) {
        return item.key(configuration.assembly());
    }

    /** A pipeline that has never run also takes over a backup's place in the input, and the ticks that were in transit there. */
    private void intoNew(PipelineState own, Placement placement, ResumePoint resume, UnreadInput input) {
        Map<String, List<Saved.State>> earlierTransit = new HashMap<>();
        own.forEachImportedTransit(item -> earlierTransit
                .computeIfAbsent(keyOf(item), any -> new ArrayList<>())
                .add(item));
        try (ImportSender sender = new ImportSender(cluster, ImportSender.Way.CHANGELOG, cluster.changelog())) {
            boolean placed = resume.set(own.positions(), sender, listener::say)
                    || !own.positions().isEmpty();
            sendSeriesAndWindows(own, sender, placement);
            long old = placed ? 0 : input.passOver(this::reached);
            if (old > 0) {
                listener.say(
                        "The pipeline will start after " + old + " records of its input that the saved state has had");
            }
            if (ticksInTransit > 0 || !earlierTransit.isEmpty()) {
                forEach(Saved.State.class, "Importing the ticks in transit", item -> {
                    String key = keyOf(item);
                    if (!heldBack.contains(key)) {
                        // Those of an earlier import belong to the state that this one has replaced.
                        Stream.ofNullable(earlierTransit.remove(key))
                                .flatMap(List::stream)
                                .forEach(earlier -> sender.withdraw(key, placement.of(key), earlier));
                        if (item instanceof Saved.InTransit) {
                            sender.send(key, placement.of(key), item, false);
                        }
                    }
                });
            }
            sender.flush();
        }
        if (!cluster.members().isEmpty()) {
            throw new Failure(
                    "The pipeline started during the import, and may have missed some of it. Run the import again");
        }
    }

    private void intoOld(PipelineState own, Placement placement, ResumePoint resume, UnreadInput input) {
        if (resume.isKnown() || ticksInTransit > 0) {
            listener.say("This pipeline has run before, so it reads on from its own offsets"
                    + (ticksInTransit == 0
                            ? ""
                            : ", and is not given the " + ticksInTransit + " ticks that were in transit")
                    + ". To go on from where the saved state stands, import it under a new kafka.application.id");
        }
        boolean repartitions = topics.repartition() > 0;
        String topic = repartitions ? cluster.repartition() : topics.inputs().get(0);
        if (!repartitions) {
            unread.putAll(input.latestByKey());
            listener.beforeWritingTo(topic);
        }
        try (ImportSender sender = new ImportSender(
                cluster, repartitions ? ImportSender.Way.REPARTITION : ImportSender.Way.INPUT, topic)) {
            sendSeriesAndWindows(own, sender, placement);
            sender.flush();
        }
    }

    /** The series go first. Windows that came without them, as after a kill, could close and start them from nothing. */
    private void sendSeriesAndWindows(PipelineState own, ImportSender sender, Placement placement) {
        Consumer<Saved.State> send = item -> {
            if (isToBeSent(item, own)) {
                sender.send(keyOf(item), placement.of(keyOf(item)), underOwnRule(item), request.rewinds);
            }
        };
        forEach(Saved.OfSeries.class, "Importing the series", send);
        forEach(Saved.OfWindows.class, "Importing the windows", send);
    }

    private void forEach(Class<? extends Saved.State> kind, String task, Consumer<Saved.State> visitor) {
        request.file.forEach(task, item -> {
            if (kind.isInstance(item)) {
                visitor.accept(kind.cast(item));
            }
        });
    }

    /** The time of the latest tick that the file's state has had, for each series of the input whose state is imported. */
    private Map<String, Instant> reached() {
        Map<String, Instant> latest = new HashMap<>();
        Assembly assembly = configuration.assembly();
        forEach(Saved.State.class, "Reading the times", item -> {
            if (item instanceof Saved.OfWindows windows && misfitOf(item).isEmpty()) {
                WindowsSnapshot.fromBytes(windows.snapshot()).clocks().forEach(latest::put);
            } else if (item instanceof Saved.OfSeries
                    && misfitOf(item).isEmpty()
                    && assembly.route(item.name()).alone()) {
                item.reach().time().ifPresent(time -> latest.put(item.name(), time));
            }
        });
        return latest;
    }

    private boolean isToBeSent(Saved.State item, PipelineState own) {
        String key = keyOf(item);
        if (item instanceof Saved.OfWindows && heldBack.contains(key)) {
            return false;
        }
        int counted = item instanceof Saved.OfSeries ? 1 : 0;
        Optional<String> misfit = misfitOf(item);
        if (misfit.isPresent()) {
            listener.say("warning: " + misfit.get());
            unfit += counted;
            return false;
        }
        Optional<Saved.State> theirs = own.counterpartOf(item);
        Reach reach = item.reach();
        Optional<Reach> further = Stream.concat(
                        Stream.ofNullable(unread.get(key))
                                .map(millis -> new Reach(Optional.of(Instant.ofEpochMilli(millis)), 0)),
                        theirs.map(Saved.State::reach).stream())
                .filter(other -> other.isAheadOf(reach))
                .findFirst();
        if (further.isPresent()) {
            String name =
                    item instanceof Saved.OfSeries ? Words.quote(item.name()) : "The windows of " + Words.quote(key);
            listener.say(name + (request.rewinds ? " will" : " would") + " move back from "
                    + further.get().describe() + " to " + reach.describe());
            if (!request.rewinds) {
                heldBack.add(key);
                behind += counted;
                return false;
            }
        } else if (theirs.filter(other ->
                        Arrays.equals(other.toBytes(), underOwnRule(item).toBytes()))
                .isPresent()) {
            same += counted;
            return false;
        }
        sent += counted;
        return true;
    }

    private Optional<String> misfitOf(Saved.State item) {
        if (item instanceof Saved.OfSeries series) {
            RuleFit.Verdict verdict = fit.of(series);
            return verdict.fate() == RuleFit.Fate.KEPT
                    ? Optional.empty()
                    : Optional.of(Words.quote(series.name()) + " " + verdict.describe() + ", so it is not imported");
        }
        return configuration.assembly().start(item.name(), 0).isPresent()
                ? Optional.empty()
                : Optional.of(Assembly.obsolete(item.name()));
    }

    /** A series with the fingerprint of the rule that it is about to run under, so that a later export can name that rule. */
    private Saved.State underOwnRule(Saved.State item) {
        return item instanceof Saved.OfSeries series
                ? new Saved.OfSeries(
                        series.name(),
                        fit.inForceFor(series.name()).orElseThrow().fingerprint(),
                        series.snapshot())
                : item;
    }
}
