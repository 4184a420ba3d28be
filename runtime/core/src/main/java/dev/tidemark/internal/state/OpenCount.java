package dev.tidemark.internal.state;

/** How many windows, slices, states and timers are held. All state under one limit shares one count. */
public final class OpenCount {
    public long value;
}
