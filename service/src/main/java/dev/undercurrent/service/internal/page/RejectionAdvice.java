package dev.undercurrent.service.internal.page;

import dev.undercurrent.filters.Rejection;

/** The setting to look at for each reason of a rejection. */
final class RejectionAdvice {
    private RejectionAdvice() {}

    static String of(Rejection.Reason reason) {
        return switch (reason) {
            case UNREADABLE -> "Check input.format and the fields under input. `undercurrent init` finds them.";
            case INVALID -> "Check input.value, input.missing and the rule's transform.";
            case UNMATCHED -> "Add a rule under series whose match fits, or skip these with input.where.";
            case LATE -> "Raise the rule's grace. If several series are taken as one, set input.series or input.tags.";
            case FUTURE -> "Check input.zone and input.timeFormat, or raise the rule's maxAhead.";
            case DUPLICATE -> "These are repeats by input.sequence. If they are not, remove that key.";
            case LIMIT -> "The message names the limit, such as limits.maxSeries or the rule's maxHeld.";
            case FAILED -> "The rule's model threw an exception. The log says where.";
        };
    }
}
