package dev.undercurrent.serdes.internal.infer;

import dev.undercurrent.filters.internal.io.text.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The keys of an {@code input} section that were worked out, each with its reason, and the fields that were left out. */
public final class Choices {
    private final Map<String, Object> values = new LinkedHashMap<>();
    private final Map<String, String> reasons = new HashMap<>();
    private final Map<String, List<String>> leftOut = new LinkedHashMap<>();

    public void choose(String key, Object value, String reason) {
        values.put(key, value);
        reasons.put(key, reason);
    }

    /** Names some fields under a key, and nothing if there are none. */
    void chooseFields(String key, List<String> names, String reason) {
        if (!names.isEmpty()) {
            choose(key, names.size() == 1 && !Set.of("tags", "fields").contains(key) ? names.get(0) : names, reason);
        }
    }

    /** {@code reason} follows the words "Left out". */
    void leaveOut(String field, String reason) {
        leftOut.computeIfAbsent(reason, any -> new ArrayList<>()).add(Words.quote(field));
    }

    public Map<String, Object> values() {
        return values;
    }

    public String reason(String key) {
        return reasons.getOrDefault(key, "");
    }

    /** A sentence for each reason why fields were left out. */
    public List<String> omissions() {
        return leftOut.entrySet().stream()
                .map(entry -> "Left out, " + entry.getKey() + ": " + Words.some(entry.getValue()))
                .toList();
    }
}
