package dev.undercurrent.filters.internal.filter.estimate;

/** What a value may teach a filter about the usual pattern of its series. The filter's level follows every value, whatever this says. */
public enum Lesson {
    /** The value is an example of the pattern. */
    USUAL,
    /** The value is surely one, however much it surprises the filter, as it does at the end of a spike that the filter has followed. */
    SURE,
    /** The value is part of an incident, and says nothing of the pattern. */
    NONE,
    /** The pattern goes on at this value's level, as a lasting change has been accepted. */
    NEW_LEVEL,

    /** The same for several values that have changed together, as those of a machine do when it is run in another way. They may well change back. */
    NEW_MODE;

    /** Tells a filter, before it learns from a value, what that may teach. */
    public interface Source {
        /** Takes a report that has the value and what was expected of it. Asking does not change later answers. */
        Lesson lessonOf(Report report);
    }
}
