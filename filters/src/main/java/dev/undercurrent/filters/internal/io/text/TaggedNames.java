package dev.undercurrent.filters.internal.io.text;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * The tags at the end of a series' name, as in {@code cpu.idle{cpu=all,host=web1}}. A backslash escapes whatever could be mistaken for a
 * part of that form. So different tags never give the same name, and a name gives its tags back.
 */
public final class TaggedNames {
    private static final String NAME_MARKS = "\\{}";
    private static final String TAG_MARKS = "\\{},=";
    private static final Pattern ESCAPE = Pattern.compile("\\\\(.)", Pattern.DOTALL);

    private TaggedNames() {}

    /** The start of a name, escaped so that tags can follow it. */
    public static String escaped(String start) {
        return escape(start, NAME_MARKS, new StringBuilder()).toString();
    }

    /** The end of a name that has these tags. */
    public static String ending(SortedMap<String, String> tags) {
        StringBuilder ending = new StringBuilder();
        tags.forEach((key, value) -> {
            escape(key, TAG_MARKS, ending.append(ending.isEmpty() ? '{' : ','));
            escape(value, TAG_MARKS, ending.append('='));
        });
        return tags.isEmpty() ? "" : ending.append('}').toString();
    }

    private static StringBuilder escape(String text, String marks, StringBuilder out) {
        for (int i = 0; i < text.length(); i++) {
            char next = text.charAt(i);
            if (marks.indexOf(next) >= 0) {
                out.append('\\');
            }
            out.append(next);
        }
        return out;
    }

    /** A name, or a pattern for names, up to its tags. */
    public static String withoutTags(String name) {
        for (int i = 0; i < name.length(); i++) {
            if (name.charAt(i) == '\\') {
                i++;
            } else if (name.charAt(i) == '{') {
                return name.substring(0, i);
            }
        }
        return name;
    }

    /** The tags that a name ends with. */
    public static Map<String, String> tags(String name) {
        Map<String, String> tags = new LinkedHashMap<>();
        boolean inside = false;
        String key = null;
        int start = 0;
        for (int i = 0; i < name.length(); i++) {
            char next = name.charAt(i);
            if (next == '\\') {
                i++;
            } else if (inside ? next == '=' || next == ',' || next == '}' : next == '{') {
                if (key != null) {
                    tags.put(key, unescape(name.substring(start, i)));
                }
                key = next == '=' ? unescape(name.substring(start, i)) : null;
                inside = next != '}';
                start = i + 1;
            }
        }
        return tags;
    }

    /** The end of a name, with only some of its tags. */
    public static String endingWith(List<String> kept, String name) {
        SortedMap<String, String> tags = new TreeMap<>(tags(name));
        tags.keySet().retainAll(kept);
        return ending(tags);
    }

    private static String unescape(String word) {
        return word.indexOf('\\') < 0 ? word : ESCAPE.matcher(word).replaceAll("$1");
    }
}
