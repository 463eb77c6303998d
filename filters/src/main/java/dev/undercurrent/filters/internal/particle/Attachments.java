package dev.undercurrent.filters.internal.particle;

import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.Method;
import dev.undercurrent.filters.internal.model.Functional;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;

/** Collects the observers that a rule asks for, with the memory that they take and the cautions that go with them. */
public final class Attachments {
    private final Design design;
    private final List<Supplier<Observer>> observers = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private long bytesPerParticle;
    private int lag;
    private List<Functional> statistics = List.of();

    public Attachments(Design design) {
        this.design = design;
        bytesPerParticle = Double.BYTES * (design.model().columns() + 2L);
    }

    public Design design() {
        return design;
    }

    public void add(Supplier<Observer> observer, long observerBytesPerParticle) {
        observers.add(observer);
        bytesPerParticle += observerBytesPerParticle;
    }

    public void note(String note) {
        notes.add(note);
    }

    /** Notes what a setting costs: {@code operations} for each pair of particles, against about 30 for each particle. */
    public void noteCost(String setting, String order, double operations) {
        double total = operations * design.particles() * design.particles();
        note(String.format(
                Locale.ROOT,
                "%s costs %s: about %,.0f million operations a step, some %,.0f times the filter's own",
                setting,
                order,
                Math.ceil(total / 1e6),
                Math.ceil(total / (30.0 * design.particles()))));
    }

    /** Declares what a smoother adds to each report. */
    public void reports(int smoothingLag, List<Functional> smoothedStatistics) {
        lag = smoothingLag;
        statistics = smoothedStatistics;
    }

    public Method toMethod() {
        return new Method(
                "particles",
                this::start,
                bytesPerParticle * design.particles(),
                lag,
                design.model().regimes(),
                statistics,
                List.copyOf(notes));
    }

    private Filter start() {
        return new ParticleFilter(design, observers.stream().map(Supplier::get).toArray(Observer[]::new));
    }
}
