package dev.undercurrent.engine.internal.store;

import dev.undercurrent.engine.internal.rules.RuleBook;
import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.state.DamagedStateException;
import dev.undercurrent.serdes.internal.state.StoredFormat.Kind;
import dev.undercurrent.serdes.internal.state.StoredIncidents;
import dev.undercurrent.serdes.internal.state.StoredRule;
import dev.undercurrent.serdes.internal.state.StoredSeries;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps account of the incidents of one task, so that each is published as opened once and as closed once. Those that are open are stored
 * in their series' record of activity, in the transaction that publishes them. The task's {@link Monitor} is told of them too.
 */
public final class IncidentIndex {
    /** Stands for the rule of a series whose record of activity is damaged. No rule has it, so the series gets loaded. */
    private static final String UNKNOWN_RULE = "?";

    private final TaskContext context;

    /** The series that have open incidents, each with the fingerprint of the rule that it last ran under. */
    private final Map<String, String> rules = new HashMap<>();

    /** The records of the incidents that have opened or closed, until they are emitted. */
    private final List<Incident> unsent = new ArrayList<>();

    IncidentIndex(TaskContext context) {
        this.context = context;
    }

    /** Takes a record of activity that the store held when the task started. */
    void found(String name, byte[] activity) {
        read(name, activity).ifPresentOrElse(stored -> note(name, stored), () -> rules.put(name, UNKNOWN_RULE));
    }

    /** Empty if the record is damaged. */
    private static Optional<StoredIncidents> read(String name, byte @Nullable [] activity) {
        try {
            return Optional.ofNullable(activity).map(value -> StoredSeries.readIncidents(name, value));
        } catch (DamagedStateException | IllegalArgumentException damaged) {
            return Optional.empty();
        }
    }

    private Optional<StoredIncidents> stored(String name) {
        return has(name)
                ? read(name, context.records().get(Kind.ACTIVITY, 0, name))
                : Optional.of(StoredIncidents.NONE);
    }

    List<Incident> published(String name) {
        return stored(name).map(StoredIncidents::open).orElse(List.of());
    }

    /** Notes what a series' record of activity says from now on. */
    void note(String name, StoredIncidents incidents) {
        String before = incidents.open().isEmpty() ? rules.remove(name) : rules.put(name, incidents.rule());
        if (before != null || !incidents.open().isEmpty()) {
            context.monitor().incidentsOpen(name, incidents.open());
        }
    }

    /** Whether the series has open incidents, as far as the store says. */
    boolean has(String name) {
        return rules.containsKey(name);
    }

    /** Takes the record of an incident that has just opened or closed. */
    void add(Incident incident) {
        unsent.add(incident);
    }

    boolean anyUnsent() {
        return !unsent.isEmpty();
    }

    /** The records of the incidents that have opened or closed since the last call. */
    public List<Incident> takeUnsent() {
        if (unsent.isEmpty()) {
            return List.of();
        }
        List<Incident> taken = List.copyOf(unsent);
        unsent.clear();
        return taken;
    }

    /**
     * Makes what has been published agree with the incidents that a series has just been loaded with. The two differ if its state was
     * damaged, or if its tail was written by a release that judged those ticks otherwise.
     */
    void reconcile(String name, List<Incident> loaded) {
        List<Incident> published = stored(name).map(StoredIncidents::open).orElse(loaded);
        published.stream().filter(incident -> lacks(loaded, incident)).forEach(incident -> add(lost(incident)));
        loaded.stream().filter(incident -> lacks(published, incident)).forEach(this::add);
    }

    private static boolean lacks(List<Incident> incidents, Incident incident) {
        return incidents.stream().noneMatch(other -> other.id().equals(incident.id()));
    }

    /** The closing of an incident that its series has forgotten. The step that opened it is the last that is known. */
    private static Incident lost(Incident opening) {
        return new Incident(
                opening.id(),
                opening.series(),
                opening.kind(),
                opening.direction(),
                opening.severity(),
                opening.startedAt(),
                opening.step(),
                opening.time(),
                Words.printable(opening.series()) + " has lost its stored state, which closes this incident: "
                        + opening.message(),
                Optional.of(new Incident.Ending(Incident.Reason.RESET, opening.time())));
    }

    /** Whether a series has open incidents from under another rule than the book gives it, which may be none. */
    boolean isUnderOldRule(String name, RuleBook book) {
        String fingerprint = rules.get(name);
        return fingerprint != null
                && !fingerprint.equals(
                        book.find(name).map(StoredRule::fingerprint).orElse(null));
    }

    /** The series that have open incidents from under another rule. */
    public List<String> underOldRules(RuleBook book) {
        return rules.keySet().stream()
                .filter(name -> isUnderOldRule(name, book))
                .toList();
    }

    /** Tells the monitor again of the open incidents that it had left out, and now has room for. */
    public void offerAgain(BooleanSupplier hasTime) {
        for (String name : context.monitor().seriesWithIncidentsToAdd()) {
            stored(name).ifPresent(stored -> context.monitor().incidentsOpen(name, stored.open()));
            if (!hasTime.getAsBoolean()) {
                return;
            }
        }
    }
}
