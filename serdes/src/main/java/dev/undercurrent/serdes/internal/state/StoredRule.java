package dev.undercurrent.serdes.internal.state;

import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.SettingException;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.serdes.internal.text.Json;
import java.io.IOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A rule with the form that it is stored in, and the fingerprint by which snapshots refer to it. Two are equal if their stored forms are. */
public final class StoredRule {
    private static final int FINGERPRINT_BYTES = 8;

    private final Rule rule;
    private final byte[] json;
    private final int hash;

    /** Found when it is first asked for, as starting SHA-256 would cost a short file a twentieth of its time. */
    private volatile @Nullable String fingerprint;

    public StoredRule(Rule rule) {
        this(rule, Json.bytes(StoredInstance.described(rule)));
    }

    private StoredRule(Rule rule, byte[] json) {
        this.rule = rule;
        this.json = json;
        hash = Arrays.hashCode(json);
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

    public Rule rule() {
        return rule;
    }

    public byte[] json() {
        return json.clone();
    }

    public String fingerprint() {
        String known = fingerprint;
        if (known == null) {
            try {
                known = HexFormat.of()
                        .formatHex(MessageDigest.getInstance("SHA-256").digest(json), 0, FINGERPRINT_BYTES);
            } catch (NoSuchAlgorithmException e) {
                throw new IllegalStateException("every JVM has SHA-256", e);
            }
            fingerprint = known;
        }
        return known;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof StoredRule stored && Arrays.equals(json, stored.json);
    }

    @Override
    public int hashCode() {
        return hash;
    }
}
