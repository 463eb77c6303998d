package dev.undercurrent.filters.internal.model;

import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What one model can do. It is an immutable linked list, since a series that learns makes a new model at every tick,
 * and a later entry hides an earlier one.
 */
public final class Capabilities {
    public static final Capabilities NONE = new Capabilities(null);

    /** Where every built-in model starts. */
    public static final Capabilities BUILT_IN = NONE.with(Capability.GENERATIVE).with(Capability.UNCONSTRAINED);

    /** {@code deferred} is null, or gives the capabilities that have the real entry. */
    private record Entry(
            Capability<?> capability,
            Optional<?> offer,
            String absence,
            @Nullable Supplier<Capabilities> deferred,
            @Nullable Entry earlier) {}

    private final @Nullable Entry latest;

    private Capabilities(@Nullable Entry latest) {
        this.latest = latest;
    }

    public Capabilities with(Capability<Boolean> capability) {
        return with(capability, true);
    }

    public <T> Capabilities with(Capability<T> capability, T offer) {
        return withOptional(capability, Optional.of(offer));
    }

    public Capabilities withIf(boolean condition, Capability<Boolean> capability) {
        return condition ? with(capability) : this;
    }

    public <T> Capabilities withOptional(Capability<T> capability, Optional<? extends T> offer) {
        return new Capabilities(new Entry(capability, offer, capability.usualAbsence(), null, latest));
    }

    /** Gives the model's own reason for lacking a capability. */
    public Capabilities without(Capability<?> capability, String reason) {
        return new Capabilities(new Entry(capability, Optional.empty(), reason, null, latest));
    }

    /** Leaves a capability that is costly to find out to other capabilities, which are asked for only when it is. */
    public Capabilities deferring(Capability<?> capability, Supplier<Capabilities> later) {
        return new Capabilities(new Entry(capability, Optional.empty(), "", later, latest));
    }

    @SuppressWarnings("unchecked") // An offer can only have been added under a capability of its own type.
    <T> Optional<T> find(Capability<T> capability) {
        Entry entry = entry(capability);
        return entry == null ? Optional.empty() : (Optional<T>) entry.offer;
    }

    Optional<String> whyNot(Capability<?> capability) {
        Entry entry = entry(capability);
        if (entry == null) {
            return Optional.of(capability.usualAbsence());
        }
        return entry.offer.isPresent() ? Optional.empty() : Optional.of(entry.absence);
    }

    private @Nullable Entry entry(Capability<?> capability) {
        Entry entry = latest;
        while (entry != null && !entry.capability.equals(capability)) {
            entry = entry.earlier;
        }
        return entry == null || entry.deferred == null
                ? entry
                : entry.deferred.get().entry(capability);
    }
}
