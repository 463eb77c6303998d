package dev.undercurrent.filters.internal.model;

import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What one model can do. The model's constructors fill the list, and nothing may change it afterwards. It is a linked list, since a
 * series that learns makes a new model at every tick, and a later entry hides an earlier one.
 */
public final class Capabilities {
    /** {@code deferred} is null, or gives the capabilities that have the real entry. */
    private record Entry(
            Capability<?> capability,
            Optional<?> offer,
            String absence,
            @Nullable Supplier<Capabilities> deferred,
            @Nullable Entry earlier) {}

    /** A model is generative and unconstrained unless it says otherwise. */
    private static final Entry USUAL = new Entry(
            Capability.UNCONSTRAINED,
            Optional.of(true),
            "",
            null,
            new Entry(Capability.GENERATIVE, Optional.of(true), "", null, null));

    private Entry latest = USUAL;

    public Capabilities add(Capability<Boolean> capability) {
        return add(capability, true);
    }

    public <T> Capabilities add(Capability<T> capability, T offer) {
        return addOptional(capability, Optional.of(offer));
    }

    public Capabilities addIf(boolean condition, Capability<Boolean> capability) {
        return addIf(condition, capability, capability.usualAbsence());
    }

    /** {@code otherwise} is the model's own reason for lacking the capability. */
    public Capabilities addIf(boolean condition, Capability<Boolean> capability, String otherwise) {
        return condition ? add(capability) : lack(capability, otherwise);
    }

    public <T> Capabilities addOptional(Capability<T> capability, Optional<? extends T> offer) {
        latest = new Entry(capability, offer, capability.usualAbsence(), null, latest);
        return this;
    }

    /** Gives the model's own reason for lacking a capability. */
    public Capabilities lack(Capability<?> capability, String reason) {
        latest = new Entry(capability, Optional.empty(), reason, null, latest);
        return this;
    }

    /** Leaves a capability that is costly to find out to other capabilities, which are asked for only when it is. */
    public Capabilities defer(Capability<?> capability, Supplier<Capabilities> later) {
        latest = new Entry(capability, Optional.empty(), "", later, latest);
        return this;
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
