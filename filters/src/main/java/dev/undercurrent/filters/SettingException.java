package dev.undercurrent.filters;

import java.util.OptionalInt;

/** A setting is unknown, absent or wrong. The message names it and says what would be right. */
public final class SettingException extends IllegalArgumentException {
    private final String path;
    private final String problem;

    /** Negative if the problem has no place within the text. */
    private final int position;

    /**
     * Describes a problem with one setting.
     *
     * @param path the setting's key, after those of its parents, such as {@code model.phi}
     * @param problem the rest of a sentence that starts with the path
     */
    public SettingException(String path, String problem) {
        this(path, problem, -1);
    }

    private SettingException(String path, String problem, int position) {
        super(path + " " + problem);
        this.path = path;
        this.problem = problem;
        this.position = position;
    }

    /** The same problem, at an index of the setting's text. */
    public SettingException at(int index) {
        return new SettingException(path, problem, index);
    }

    /** The index at which the problem lies, if the setting is a text such as an equation. */
    public OptionalInt position() {
        return position < 0 ? OptionalInt.empty() : OptionalInt.of(position);
    }

    /** The setting's key, after those of its parents. */
    public String path() {
        return path;
    }

    /** The message without the path. */
    public String problem() {
        return problem;
    }
}
