package dev.undercurrent.cli;

import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.infer.Census;
import dev.undercurrent.serdes.internal.infer.Choices;
import dev.undercurrent.serdes.internal.infer.Inference;
import java.io.IOException;
import java.util.List;

/** The data that {@code init} looks at. */
interface Sampler {
    /** What messages call it. */
    String name();

    /** Chooses the formats that the data looks to be in. */
    void chooseFormats(Choices choices);

    /** The records, read in the configuration's formats. */
    List<Inference.Sampled> records(Configuration configuration);

    /** Whether the data is a track, whose position is its value. */
    default boolean isTrack() {
        return false;
    }

    /** What the configuration makes of the data. */
    Census census(Configuration configuration) throws IOException;
}
