package dev.undercurrent.filters.internal.fit.backtest.incidents;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.Series;
import dev.undercurrent.filters.Tick;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/** Runs a series' ticks under a rule, as the service would, and notes when its incidents open and close. */
public final class Replay {
    private final List<Alarm> alarms = new ArrayList<>();

    /** The tick at which each open incident opened, by its id. */
    private final Map<String, Integer> open = new LinkedHashMap<>();

    /** The index of the latest tick that has had its turn. */
    private int latest = -1;

    private Replay() {}

    /**
     * The incidents of every kind, in the order of their openings.
     *
     * @param arrivals the ticks of the series' {@link History}, in the order in which they came
     * @param stepped hears of each tick
     */
    public static List<Alarm> alarms(Series series, List<Tick> arrivals, Runnable stepped) {
        Replay replay = new Replay();
        Consumer<Estimate> estimates = any -> replay.latest++;
        series.onIncident(replay::take);
        for (Tick tick : arrivals) {
            // A tick whose step fails is rejected, but still has its place in the history.
            if (series.accept(tick, estimates).isPresent()) {
                replay.latest++;
            }
            stepped.run();
        }
        series.release(estimates);
        replay.open.values().forEach(opened -> replay.alarms.add(new Alarm(opened, arrivals.size())));
        replay.alarms.sort(Comparator.comparingInt(Alarm::opened));
        return replay.alarms;
    }

    private void take(Incident incident) {
        if (incident.open()) {
            open.put(incident.id(), latest);
        } else if (open.containsKey(incident.id())) {
            alarms.add(new Alarm(Objects.requireNonNull(open.remove(incident.id())), latest));
        }
    }
}
