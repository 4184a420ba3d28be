package dev.tidemark.internal.codec;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Writes numbers and text into chunks, so that a large state is never copied to grow and needs no huge array. */
public sealed class ByteWriter permits ValueWriter {
    private static final int LARGEST_CHUNK = 1 << 16;
    private static final int LONGEST_NUMBER = 9;

    private final List<byte[]> chunks = new ArrayList<>();
    private byte[] buffer = new byte[256];
    private int position;

    /** Writes the low eight bits. */
    public final void octet(int value) {
        makeRoom(1);
        buffer[position++] = (byte) value;
    }

    /** Writes one byte, 0 or 1. */
    public final void flag(boolean value) {
        octet(value ? 1 : 0);
    }

    /** Writes how many items follow. Each must take a byte or more, by which the reader bounds its memory. */
    public final void count(int items) {
        unsigned(items);
    }

    /** Writes any number, in fewer bytes the nearer it is to zero. */
    public final void number(long value) {
        unsigned((value << 1) ^ (value >> 63));
    }

    /** Writes seven bits in each of up to eight bytes, and the last eight bits in a ninth. */
    public final void unsigned(long value) {
        makeRoom(LONGEST_NUMBER);
        long rest = value;
        for (int i = 1; i < LONGEST_NUMBER && (rest & ~0x7FL) != 0; i++) {
            buffer[position++] = (byte) (rest | 0x80);
            rest >>>= 7;
        }
        buffer[position++] = (byte) rest;
    }

    /** Writes the low {@code bytes} bytes, highest first. */
    public final void fixed(long value, int bytes) {
        makeRoom(bytes);
        for (int shift = 8 * (bytes - 1); shift >= 0; shift -= 8) {
            buffer[position++] = (byte) (value >>> shift);
        }
    }

    /** Writes one byte for each character if all fit, or else two. UTF-8 would lose a lone surrogate. */
    public final void text(String text) {
        int length = text.length();
        int all = 0;
        for (int i = 0; i < length; i++) {
            all |= text.charAt(i);
        }
        boolean wide = all > 0xFF;
        unsigned(2L * length + (wide ? 1 : 0));
        for (int i = 0; i < length; i++) {
            if (wide) {
                octet(text.charAt(i) >> 8);
            }
            octet(text.charAt(i));
        }
    }

    /** Writes numbers after their count. */
    public final void numbers(long[] numbers) {
        count(numbers.length);
        for (long number : numbers) {
            number(number);
        }
    }

    /** Writes bytes after their length. */
    public final void bytes(byte[] bytes) {
        unsigned(bytes.length);
        for (int done = 0; done < bytes.length; ) {
            makeRoom(1);
            int step = Math.min(bytes.length - done, buffer.length - position);
            System.arraycopy(bytes, done, buffer, position, step);
            position += step;
            done += step;
        }
    }

    public final List<byte[]> chunks() {
        flush();
        return List.copyOf(chunks);
    }

    private void makeRoom(int bytes) {
        if (buffer.length - position < bytes) {
            flush();
        }
    }

    private void flush() {
        if (position > 0) {
            chunks.add(Arrays.copyOf(buffer, position));
            position = 0;
            buffer = buffer.length < LARGEST_CHUNK ? new byte[4 * buffer.length] : buffer;
        }
    }
}
