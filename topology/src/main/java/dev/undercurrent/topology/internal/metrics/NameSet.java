package dev.undercurrent.topology.internal.metrics;

import java.util.Arrays;

/**
 * A set of names that keeps only a 64-bit hash of each, in an open-addressed table. A million take 16 MB, where a set of strings would take
 * over a hundred, and two of a million share a hash with a chance of 3e-8. Thread-safe.
 */
final class NameSet {
    private static final long EMPTY = 0;

    /** 2⁶⁴ divided by the golden ratio, the usual multiplier for spreading bits. */
    private static final long MULTIPLIER = 0x9E3779B97F4A7C15L;

    private long[] slots = new long[16];
    private int size;

    private static long hash(String name) {
        long hash = name.length();
        for (int i = 0; i < name.length(); i++) {
            hash = (hash ^ name.charAt(i)) * MULTIPLIER;
            hash ^= hash >>> Integer.SIZE;
        }
        return hash == EMPTY ? 1 : hash;
    }

    /** The slot that holds the hash, or else the empty one where it belongs. */
    private int slotOf(long hash) {
        int slot = (int) hash & (slots.length - 1);
        while (slots[slot] != EMPTY && slots[slot] != hash) {
            slot = next(slot);
        }
        return slot;
    }

    private int next(int slot) {
        return (slot + 1) & (slots.length - 1);
    }

    synchronized boolean contains(String name) {
        return slots[slotOf(hash(name))] != EMPTY;
    }

    synchronized void add(String name) {
        long hash = hash(name);
        int slot = slotOf(hash);
        size += slots[slot] == EMPTY ? 1 : 0;
        slots[slot] = hash;
        if (size > slots.length / 2) {
            long[] old = slots;
            slots = new long[2 * old.length];
            Arrays.stream(old).filter(each -> each != EMPTY).forEach(each -> slots[slotOf(each)] = each);
        }
    }

    synchronized void remove(String name) {
        int slot = slotOf(hash(name));
        size -= slots[slot] == EMPTY ? 0 : 1;
        slots[slot] = EMPTY;
        // A search stops at an empty slot, so the hashes that follow this one are placed again.
        for (slot = next(slot); slots[slot] != EMPTY; slot = next(slot)) {
            long moved = slots[slot];
            slots[slot] = EMPTY;
            slots[slotOf(moved)] = moved;
        }
    }
}
