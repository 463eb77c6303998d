package dev.undercurrent.serdes.internal.registry;

import dev.undercurrent.serdes.internal.text.HttpAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The requests of version 2 of Apicurio's own API, which its releases 2 and 3 both serve. Its copy of Confluent's API would take a global id
 * for a content id, and answer with another schema.
 */
record ApicurioApi(Connection connection, RegistrySettings settings) {
    /** The schema with one of Apicurio's ids, or empty if the registry shows none. */
    Optional<RegisteredSchema> schema(SchemaId id) throws RegistryAwayException {
        SchemaId.Kind kind = id.kind() == SchemaId.Kind.LONG_ID ? settings.longIds() : id.kind();
        return schemaAt(
                (kind == SchemaId.Kind.GLOBAL_ID ? "/ids/globalIds/" : "/ids/contentIds/") + id.number(),
                new References());
    }

    private Optional<RegisteredSchema> schemaAt(String path, References all) throws RegistryAwayException {
        Answer content = get(path);
        if (content.status() == 404) {
            return Optional.empty();
        }
        content.requireSuccess("schema");
        List<RegisteredSchema> references = new ArrayList<>();
        // Early releases have no references, and answer with a 404.
        Answer listed = get(path + "/references");
        if (listed.status() != 404 && listed.requireSuccess("references").json() instanceof List<?> list) {
            for (Object reference : list) {
                String version = "/groups/"
                        + HttpAddress.encoded(Answer.field(reference, "groupId").orElse("default"))
                        + "/artifacts/"
                        + HttpAddress.encoded(
                                Answer.field(reference, "artifactId").orElse(""))
                        + "/versions/"
                        + HttpAddress.encoded(Answer.field(reference, "version").orElse("latest"));
                all.resolve(version, () -> schemaAt(version, all)).ifPresent(references::add);
            }
        }
        return Optional.of(new RegisteredSchema(typeOf(content), content.text(), references));
    }

    /** The answer is the bare schema, so only its text shows its type. */
    private static String typeOf(Answer content) {
        if (!content.text().strip().matches("(?s)[{\\[\"].*")) {
            return "PROTOBUF";
        }
        return content.field("$schema").isPresent() || content.field("type").equals(Optional.of("object"))
                ? "JSON"
                : "AVRO";
    }

    private Answer get(String path) throws RegistryAwayException {
        return connection.send(url -> url.replaceFirst("/apis/.*", "") + "/apis/registry/v2" + path, Optional.empty());
    }
}
