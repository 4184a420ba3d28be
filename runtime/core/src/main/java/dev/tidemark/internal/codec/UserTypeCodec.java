package dev.tidemark.internal.codec;

/** The codec of a class that is not built in. It has an entry in the snapshot's table of types, and its tag from there. */
abstract class UserTypeCodec extends TypeCodec {
    static final int FIELDS = 0;
    static final int ENUM = 1;
    static final int ARRAY = 2;
    static final int CODEC = 3;

    private final int kind;

    UserTypeCodec(int kind, int tag, Class<?> type, Sharing sharing) {
        super(tag, type, sharing);
        this.kind = kind;
    }

    /** Writes this codec's entry of the table. */
    void describe(ByteWriter out) {
        out.unsigned(kind);
        out.text(type.getName());
    }
}
