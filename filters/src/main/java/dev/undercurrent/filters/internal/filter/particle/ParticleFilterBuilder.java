package dev.undercurrent.filters.internal.filter.particle;

import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.FilterFactory;
import dev.undercurrent.filters.internal.model.Functional;
import dev.undercurrent.filters.internal.model.Model;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;

/** Collects the parts that a rule asks of a particle filter, with the memory that they take and the cautions that go with them. */
public final class ParticleFilterBuilder {
    private final Model model;
    private final int particles;
    private final Supplier<Sampler> sampler;
    private final List<Supplier<Observer>> observers = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private long bytesPerParticle;
    private int lag;
    private boolean rescues;
    private final List<String> fields = new ArrayList<>();

    public ParticleFilterBuilder(Model model, int particles, Supplier<Sampler> sampler) {
        this.model = model;
        this.particles = particles;
        this.sampler = sampler;
        bytesPerParticle = Double.BYTES * (model.columns() + 1L);
    }

    public Model model() {
        return model;
    }

    public int particles() {
        return particles;
    }

    public void add(Supplier<Observer> observer, long observerBytesPerParticle) {
        observers.add(observer);
        bytesPerParticle += observerBytesPerParticle;
    }

    /** Says whether a step is redone when its observation lies beyond the particles. */
    public void rescue(boolean on) {
        rescues = on;
    }

    public void note(String note) {
        notes.add(note);
    }

    /** Notes what a setting costs: {@code operations} for each pair of particles, against about 30 for each particle. */
    public void noteCost(String setting, String order, double operations) {
        double total = operations * particles * particles;
        note(String.format(
                Locale.ROOT,
                "%s costs %s: about %,.0f million operations a step, some %,.0f times the filter's own",
                setting,
                order,
                Math.ceil(total / 1e6),
                Math.ceil(total / (30.0 * particles))));
    }

    /** Declares what a smoother among the observers adds to each report. */
    public void declareSmoothing(int smoothingLag, List<Functional> statistics) {
        lag = smoothingLag;
        statistics.forEach(statistic -> fields.add("statistics." + statistic.path()));
    }

    /** A filter with the parts so far. */
    public Filter create(Optional<Learner> learner) {
        Observer[] own = observers.stream().map(Supplier::get).toArray(Observer[]::new);
        return new ParticleFilter(model, particles, sampler.get(), rescues, own, learner);
    }

    /** The factory of filters that learn nothing. */
    public FilterFactory build() {
        return build(() -> create(Optional.empty()), 0);
    }

    /** The factory of filters that {@code supplier} makes around {@link #create}, with some more memory for each particle. */
    public FilterFactory build(Supplier<Filter> supplier, long moreBytesPerParticle) {
        return new FilterFactory(
                "particles",
                supplier,
                (bytesPerParticle + moreBytesPerParticle) * particles,
                lag,
                model.regimes(),
                List.copyOf(fields),
                List.copyOf(notes),
                Optional.empty());
    }
}
