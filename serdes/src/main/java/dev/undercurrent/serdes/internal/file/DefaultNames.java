package dev.undercurrent.serdes.internal.file;

import dev.undercurrent.serdes.internal.record.SeriesNames;
import java.util.Optional;

/**
 * What the series of a file are called where its rows do not say.
 *
 * @param given the name that the user gave, which stands where a record's key would
 * @param stem the file's name without its ending, which stands where a record's topic would
 */
public record DefaultNames(Optional<String> given, String stem) {
    public DefaultNames {
        given = given.map(SeriesNames::tidy);
        stem = SeriesNames.tidy(stem);
    }
}
