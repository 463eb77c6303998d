package dev.undercurrent.serdes.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.serdes.internal.format.Tree;
import dev.undercurrent.serdes.internal.text.HttpAddress;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.serdes.internal.text.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The requests of Confluent's REST API, which other registries also serve. */
record ConfluentApi(Connection connection, RegistrySettings settings) {
    /** A registry's own codes for an unknown subject, version and schema. A proxy's 404 has none of them. */
    private static final Set<String> NOT_FOUND = Set.of("40401", "40402", "40403");

    /** The statuses for a schema that is incompatible with the subject's others, or invalid. */
    private static final Set<Integer> REFUSED = Set.of(409, 422);

    /** The start of a subject that names its context, as in {@code :.production:readings-value}. */
    private static final Pattern CONTEXT = Pattern.compile("^:\\.[^:]*:");

    /** The schema with an id or a GUID, or empty if the registry shows none. */
    Optional<RegisteredSchema> schema(SchemaId id) throws RegistryAwayException {
        // An id is unique only within a context. Given a subject, the registry looks in the context that has both.
        String context = inContext("");
        Optional<Answer> found = get(
                id.kind() == SchemaId.Kind.GUID
                        ? "/schemas/guids/" + id.scope()
                        : "/schemas/ids/" + id.number() + "?subject="
                                + HttpAddress.encoded(context.isEmpty() ? id.scope() : context));
        return found.isEmpty() ? Optional.empty() : Optional.of(schemaIn(found.get(), context, new References()));
    }

    private RegisteredSchema schemaIn(Answer answer, String outerContext, References all) throws RegistryAwayException {
        // A reference that names no context is in that of the schema which has it.
        String context = answer.field("subject")
                .map(CONTEXT::matcher)
                .filter(Matcher::find)
                .map(Matcher::group)
                .orElse(outerContext);
        List<RegisteredSchema> references = new ArrayList<>();
        for (Object reference : Tree.items(answer.json(), "references")) {
            String written = Answer.field(reference, "subject").orElse("");
            String subject = CONTEXT.matcher(written).find() ? written : context + written;
            String version = Answer.field(reference, "version").orElse("latest");
            String path = versions(subject) + "/" + HttpAddress.encoded(version);
            all.resolve("version " + version + " of the subject " + subject, () -> {
                        Optional<Answer> found = get(path);
                        found = found.isPresent() ? found : get(path + "?deleted=true");
                        return found.isEmpty() ? Optional.empty() : Optional.of(schemaIn(found.get(), context, all));
                    })
                    .ifPresent(references::add);
        }
        return new RegisteredSchema(answer.field("schemaType").orElse("AVRO"), answer.require("schema"), references);
    }

    /** Whether the registry lists its subjects to us, and this one is not among them. */
    boolean omits(String subject) throws RegistryAwayException {
        Answer answer = connection.send(url -> url + "/subjects", Optional.empty());
        return answer.status() == 200
                && answer.json() instanceof List<?> subjects
                && subjects.stream()
                        .noneMatch(listed -> CONTEXT.matcher(listed.toString())
                                .replaceFirst("")
                                .equals(subject));
    }

    private Optional<Answer> get(String path) throws RegistryAwayException {
        Answer answer = connection.send(url -> url + path, Optional.empty());
        return answer.status() == 404
                        && answer.field("error_code")
                                .filter(NOT_FOUND::contains)
                                .isPresent()
                ? Optional.empty()
                : Optional.of(answer);
    }

    /** Registers an Avro schema, if it is new, and returns its id. */
    int register(String subject, String schema) throws RegistryAwayException {
        Answer answer = connection.send(
                url -> url + versions(inContext(subject)),
                Optional.of(new String(Json.bytes(Map.of("schema", schema)), UTF_8)));
        if (REFUSED.contains(answer.status())) {
            throw new InputException(
                    "The schema registry at " + settings + " refuses the estimates' schema under " + subject
                            + answer.message() + ". Use another topics.output, or change the subject's compatibility");
        }
        try {
            return Integer.parseInt(answer.require("id"));
        } catch (NumberFormatException e) {
            throw new RegistryAwayException("its answer has no schema id");
        }
    }

    private String inContext(String subject) {
        return settings.context().map(context -> ":" + context + ":").orElse("") + subject;
    }

    private static String versions(String subject) {
        return "/subjects/" + HttpAddress.encoded(subject) + "/versions";
    }
}
