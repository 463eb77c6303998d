package dev.undercurrent.serdes.internal.output;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.internal.filter.estimate.FieldWriter;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * Writes some fields of an estimate in turn. A loop would make several indirect calls for each field, even an absent one. Joined
 * into one method handle, they are compiled as if they had been written out one by one, which saves a fifth of the time.
 */
final class FieldSequence {
    private static final MethodType ACCEPT = MethodType.methodType(void.class, Object.class, Object.class);

    private final MethodHandle all;

    FieldSequence(List<BiConsumer<Estimate, FieldWriter>> fields) {
        try {
            MethodHandle accept = MethodHandles.publicLookup().findVirtual(BiConsumer.class, "accept", ACCEPT);
            all = joined(fields.stream().map(accept::bindTo).toList());
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("BiConsumer has no method accept", e);
        }
    }

    /** They are joined by halves, as the compiler inlines only so deep. */
    private static MethodHandle joined(List<MethodHandle> handles) {
        if (handles.size() <= 1) {
            return handles.isEmpty() ? MethodHandles.empty(ACCEPT) : handles.get(0);
        }
        MethodHandle earlier = joined(handles.subList(0, handles.size() / 2));
        MethodHandle later = joined(handles.subList(handles.size() / 2, handles.size()));
        return MethodHandles.foldArguments(later, earlier);
    }

    void write(Estimate estimate, FieldWriter out) {
        try {
            all.invokeExact((Object) estimate, (Object) out);
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable e) {
            throw new UndeclaredThrowableException(e);
        }
    }
}
