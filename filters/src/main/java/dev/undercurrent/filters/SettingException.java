package dev.undercurrent.filters;

/** A setting is unknown, absent or wrong. The message names it and says what would be right. */
public final class SettingException extends IllegalArgumentException {
    private final String path;
    private final String problem;

    /**
     * Describes a problem with one setting.
     *
     * @param path the setting's key, after those of its parents, such as {@code model.phi}
     * @param problem the rest of a sentence that starts with the path
     */
    public SettingException(String path, String problem) {
        super(path + " " + problem);
        this.path = path;
        this.problem = problem;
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
