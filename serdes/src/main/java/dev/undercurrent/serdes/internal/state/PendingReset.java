package dev.undercurrent.serdes.internal.state;

import dev.undercurrent.filters.internal.io.state.StateReader;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * A request to reset a series that was copied to every input partition, and of which some copies are still on their way.
 *
 * @param arrived the partitions whose copy has come
 * @param done whether the series has been reset for it
 */
public record PendingReset(String id, Set<Integer> arrived, boolean done) {
    public PendingReset arrivedFrom(int partition) {
        Set<Integer> more = new TreeSet<>(arrived);
        more.add(partition);
        return new PendingReset(id, more, done);
    }

    public PendingReset asDone() {
        return new PendingReset(id, arrived, true);
    }

    public static byte[] write(Collection<PendingReset> requests) {
        return StoredFormat.seal(out -> requests.forEach(request -> {
            out.text(request.id);
            out.flag(request.done);
            out.int32(request.arrived.size());
            request.arrived.forEach(out::int32);
        }));
    }

    public static List<PendingReset> read(byte[] value) {
        StateReader in = new StateReader(StoredFormat.open(value));
        List<PendingReset> requests = new ArrayList<>();
        while (in.hasMore()) {
            String id = in.text();
            boolean done = in.flag();
            Set<Integer> arrived = new TreeSet<>();
            for (int left = in.count(); left > 0; left--) {
                arrived.add(in.int32());
            }
            requests.add(new PendingReset(id, arrived, done));
        }
        return requests;
    }
}
