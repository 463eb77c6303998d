/**
 * How values come in and go out: the validated reading of settings, the bytes of stored state, and text that is fit for a message.
 * It knows no model and no filter.
 */
package dev.undercurrent.filters.internal.io;
