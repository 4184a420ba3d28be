package dev.tidemark.internal.codec;

import dev.tidemark.internal.type.Declared;

/** Writes and reads the values of one type. A stored value starts with a tag, a number that says which codec wrote it. */
abstract class TypeCodec {
    /** The tag of null. */
    static final int NULL = 0;

    /** The tag of an object that was written before. */
    static final int SAME = 1;

    /** The tag of the first type in a snapshot's own table. Those below are {@link BuiltInCodecs}. */
    static final int FIRST_USER_TAG = 100;

    /** Whether two references to one object come back as one. */
    enum Sharing {
        /** No: it is immutable and holds no other value. */
        NEVER,
        /** Yes. */
        ALWAYS,
        /** Yes, except in a key: hashing lists that share lists would take a time exponential in their bytes. */
        OUTSIDE_KEYS
    }

    final int tag;

    /** The class of what {@link #read} returns, or one above it. */
    final Class<?> type;

    final Sharing sharing;

    TypeCodec(int tag, Class<?> type, Sharing sharing) {
        this.tag = tag;
        this.type = type;
        this.sharing = sharing;
    }

    /** Returns whether a value of this codec can be in a field or element that is declared with that type. */
    boolean fits(Declared declared) {
        return declared.admits(type);
    }

    abstract void write(Object value, Declared declared, ValueWriter out);

    abstract Object read(Declared declared, ValueReader in);

    interface Write<V> {
        void to(ValueWriter out, V value, Declared declared);
    }

    interface Read {
        Object from(ValueReader in, Declared declared);
    }

    static <V> TypeCodec of(int tag, Class<?> type, Sharing sharing, Write<V> write, Read read) {
        return new TypeCodec(tag, type, sharing) {
            @Override
            @SuppressWarnings("unchecked") // A codec is chosen by the value's class.
            void write(Object value, Declared declared, ValueWriter out) {
                write.to(out, (V) value, declared);
            }

            @Override
            Object read(Declared declared, ValueReader in) {
                return read.from(in, declared);
            }
        };
    }
}
