package dev.undercurrent.engine.internal.decode;

import dev.undercurrent.engine.internal.stage.Stage;
import dev.undercurrent.serdes.internal.state.Envelope;

/** Gives a stage the input that an envelope holds. */
@FunctionalInterface
public interface EnvelopeReader {
    void read(String series, Envelope envelope, Stage<Envelope> next);
}
