package dev.undercurrent.serdes.internal.registry;

/**
 * What a record calls its schema.
 *
 * @param number the id, unless it is a GUID
 * @param scope the subject in whose context the number counts; or the GUID; or empty
 */
public record SchemaId(Kind kind, long number, String scope) {
    /** The ways in which serialisers name a schema. */
    public enum Kind {
        /** Confluent's id of four bytes, which most other registries have too. */
        ID("id"),
        GUID("GUID"),
        /** Apicurio's id of eight bytes in a record's value. The producer's settings say which of the next two it is. */
        LONG_ID("id"),
        GLOBAL_ID("global id"),
        CONTENT_ID("content id");

        private final String words;

        Kind(String words) {
            this.words = words;
        }
    }

    @Override
    public String toString() {
        return kind.words + " " + (kind == Kind.GUID ? scope : String.valueOf(number));
    }
}
