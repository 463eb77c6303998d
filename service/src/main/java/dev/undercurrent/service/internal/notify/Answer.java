package dev.undercurrent.service.internal.notify;

import java.time.Duration;
import java.util.Set;

/**
 * What came of one request.
 *
 * @param cause what happened, in words that hold nothing of the address or of the answer's body
 * @param retryAfter how long the receiver has asked us to wait, or zero
 */
record Answer(Result result, String cause, Duration retryAfter) {
    enum Result {
        TAKEN,
        /** The receiver objects to what the request holds, and would do so again. */
        REFUSED,
        /** The same request may succeed later, if need be once the configuration has been put right. */
        FAILED
    }

    /** Bad Request, Conflict, Content Too Large and Unprocessable Content. */
    private static final Set<Integer> REFUSALS = Set.of(400, 409, 413, 422);

    static Answer of(int status, Duration retryAfter) {
        Result result = status / 100 == 2 ? Result.TAKEN : REFUSALS.contains(status) ? Result.REFUSED : Result.FAILED;
        String hint = switch (status) {
            case 301, 302, 303, 307, 308 -> ", and redirects are not followed";
            case 401, 403 -> ", so check its token";
            case 404, 405, 410 -> ", so check its url";
            default -> "";
        };
        return new Answer(result, "it answers with HTTP " + status + hint, retryAfter);
    }

    static Answer none(String cause) {
        return new Answer(Result.FAILED, cause, Duration.ZERO);
    }
}
