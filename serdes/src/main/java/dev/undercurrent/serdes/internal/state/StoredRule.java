package dev.undercurrent.serdes.internal.state;

import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.SettingException;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.serdes.internal.text.Json;
import java.io.IOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;

/** A rule with the form that it is stored in, and the fingerprint by which snapshots refer to it. */
@SuppressWarnings("ArrayRecordComponent") // Rules are compared by their fingerprints.
public record StoredRule(Rule rule, byte[] json, String fingerprint) {
    private static final int FINGERPRINT_BYTES = 8;

    public StoredRule(Rule rule) {
        this(rule, Json.bytes(StoredInstance.described(rule)));
    }

    private StoredRule(Rule rule, byte[] json) {
        this(rule, json, fingerprintOf(json));
    }

    private static String fingerprintOf(byte[] json) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(json), 0, FINGERPRINT_BYTES);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JVM has SHA-256", e);
        }
    }

    /**
     * The rule that was stored as {@code json}. {@code current} are the rules in force, which hold any model instance.
     *
     * @throws InputException if this installation cannot run it, which is no reason to give up a series' state
     */
    public static StoredRule read(byte[] json, List<Rule> current) {
        try {
            return new StoredRule(Rule.of(StoredInstance.resolved(Json.readObject(json), current)), json);
        } catch (IOException e) {
            throw new DamagedStateException("its rule is not JSON");
        } catch (SettingException e) {
            throw new InputException(
                    "the stored state ran under a rule that needs a newer release or a missing model jar: its "
                            + e.getMessage() + ". The state has not been touched");
        }
    }
}
