package dev.undercurrent.filters.internal.particle;

import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.Method;
import dev.undercurrent.filters.internal.model.Functional;
import dev.undercurrent.filters.internal.model.Model;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;

/** Collects the observers that a rule asks for, with the memory that they take and the cautions that go with them. */
public final class Attachments {
    private final Model model;
    private final int particles;
    private final Supplier<Sampler> sampler;
    private final List<Supplier<Observer>> observers = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private long bytesPerParticle;
    private int lag;
    private final List<String> fields = new ArrayList<>();

    public Attachments(Model model, int particles, Supplier<Sampler> sampler) {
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

    /** Declares what a smoother adds to each report. */
    public void reports(int smoothingLag, List<Functional> smoothedStatistics) {
        lag = smoothingLag;
        smoothedStatistics.forEach(statistic -> fields.add("statistics." + statistic.path()));
    }

    /** Declares the parameters that a learner adds to each report. */
    public void learns(List<String> keys) {
        keys.forEach(key -> fields.add("parameters." + key));
    }

    public Method toMethod() {
        return new Method(
                "particles",
                this::start,
                bytesPerParticle * particles,
                lag,
                model.regimes(),
                List.copyOf(fields),
                List.copyOf(notes));
    }

    private Filter start() {
        return new ParticleFilter(
                model,
                particles,
                sampler.get(),
                observers.stream().map(Supplier::get).toArray(Observer[]::new));
    }
}
