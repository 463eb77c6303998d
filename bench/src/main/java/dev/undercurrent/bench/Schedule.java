package dev.undercurrent.bench;

/**
 * How the sides of a row take turns. Turns are short, since only those that are close together meet the same speed of a shared machine.
 *
 * @param spellMillis a new JVM is warm once it has worked this long with hardly any compiling
 * @param turnMillis how long a side works in a turn; work that cannot be divided is done at least once
 * @param turnsPerPair the turns of each side whose median is its figure in a pair
 * @param pairsPerProcess one JVM compiles the same code better than another, and only new processes average that luck out
 */
record Schedule(int spellMillis, int turnMillis, int turnsPerPair, int pairsPerProcess) {
    /** A step is a few hot loops, so the compiler's luck matters most. Five pairs are spread over three JVMs for each side. */
    static final Schedule STEP = new Schedule(300, 25, 12, 2);

    static final Schedule MANY_SERIES = new Schedule(1500, 200, 4, 5);

    /** One call that takes about a second. */
    static final Schedule CALL = new Schedule(500, 0, 1, 5);

    /** Each turn starts a JVM of its own. A peer repeats its much shorter work for this long. */
    static final Schedule COMMAND = new Schedule(0, 1000, 1, 5);

    /** A turn outlasts the second between a backlog's commits. Kafka's code takes too long to compile for each pair. */
    static final Schedule PIPELINE = new Schedule(1500, 1200, 2, 5);

    /** A number of bytes, which does not depend on the machine's speed and is counted once. */
    static final Schedule COUNT = new Schedule(0, 0, 1, 1);
}
