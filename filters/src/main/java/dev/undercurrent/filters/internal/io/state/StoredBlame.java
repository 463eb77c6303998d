package dev.undercurrent.filters.internal.io.state;

import dev.undercurrent.filters.Blame;
import java.util.List;
import java.util.stream.Stream;

/** The blame of an incident in stored state: a count, and then each name and share. */
public final class StoredBlame {
    private StoredBlame() {}

    public static void write(List<Blame> blame, StateWriter out) {
        out.int32(blame.size());
        for (Blame each : blame) {
            out.text(each.name());
            out.real(each.share());
        }
    }

    public static List<Blame> read(StateReader in) {
        return Stream.generate(() -> new Blame(in.text(), in.real()))
                .limit(in.count())
                .toList();
    }
}
