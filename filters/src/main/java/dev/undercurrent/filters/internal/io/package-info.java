/** How values come in and go out: settings, stored state and the words of messages. */
package dev.undercurrent.filters.internal.io;
