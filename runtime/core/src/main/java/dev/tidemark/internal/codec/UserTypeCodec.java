package dev.tidemark.internal.codec;

/** The codec of a class that is not built in. It has an entry in the snapshot's table of types, and its tag from there. */
abstract class UserTypeCodec extends TypeCodec {
    static final int RECORD = 0;
    static final int ENUM = 1;
    static final int ARRAY = 2;
    static final int CODEC = 3;

    private final int kind;

    UserTypeCodec(int kind, int tag, Class<?> type, Sharing sharing) {
        super(tag, type, sharing);
        this.kind = kind;
    }

    /** Makes the codec of a record or an array, and refuses any other class. */
    static UserTypeCodec of(Class<?> type, int tag) {
        if (type.isRecord()) {
            return RecordCodec.forWriting(type, tag);
        }
        if (type.isArray()) {
            return new ArrayCodec(type, tag);
        }
        throw Unstorable.needsCodec(type);
    }

    /** Reads an entry of the table, and compares it with the class as it is now. No class is initialised. */
    static UserTypeCodec read(ByteReader in, int tag, Vocabulary vocabulary) {
        int kind = in.below(CODEC + 1);
        String name = in.text();
        if (kind == CODEC) {
            return CustomCodec.named(name, tag, vocabulary);
        }
        Class<?> type = vocabulary.find(name);
        if (kind == RECORD && type.isRecord()) {
            return RecordCodec.read(type, tag, in);
        }
        if (kind == ENUM && type.isEnum()) {
            return EnumCodec.read(type, tag, in);
        }
        if (kind == ARRAY && Object[].class.isAssignableFrom(type)) {
            return new ArrayCodec(type, tag);
        }
        String was = kind == RECORD ? "a record" : kind == ENUM ? "an enum" : "an array of objects";
        throw new Unreadable("it holds " + name + " as " + was + ", which that class is not");
    }

    /** Writes this codec's entry of the table. */
    void describe(ByteWriter out) {
        out.unsigned(kind);
        out.text(type.getName());
    }
}
