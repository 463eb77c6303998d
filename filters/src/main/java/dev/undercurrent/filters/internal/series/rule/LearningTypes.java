package dev.undercurrent.filters.internal.series.rule;

import dev.undercurrent.filters.internal.io.settings.Settings;
import java.util.Map;
import java.util.Set;

/** Reads {@code learning.type}, which names how a series learns its parameters as ticks arrive: by online EM, or by SMC². */
public final class LearningTypes {
    private static final String ONLINE_EM = "online-em";
    static final String SMC2 = "smc2";
    private static final Map<String, String> CHOICES = Map.of(ONLINE_EM, ONLINE_EM, SMC2, SMC2);

    private LearningTypes() {}

    public static Set<String> names() {
        return CHOICES.keySet();
    }

    /** Whether a rule asks for SMC², which runs many filters, and not for a learner that is a part of one. */
    public static boolean samplesParameters(Settings rule) {
        Object learning = rule.has("learning") ? rule.require("learning", "name a learner") : "";
        return SMC2.equals(learning instanceof Map<?, ?> section ? section.get("type") : learning);
    }

    /** Reads the type, and returns the learner's other settings. */
    static Settings settings(Settings rule) {
        Settings learning = rule.section("learning");
        learning.choice("type", CHOICES, ONLINE_EM);
        return learning;
    }
}
