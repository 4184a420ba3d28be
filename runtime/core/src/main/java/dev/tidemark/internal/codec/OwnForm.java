package dev.tidemark.internal.codec;

/** The form of a class of the user's. It has an entry in the snapshot's table of types, and its tag from there. */
abstract class OwnForm extends Form {
    static final int RECORD = 0;
    static final int ENUM = 1;
    static final int ARRAY = 2;
    static final int CODEC = 3;

    private final int kind;

    OwnForm(int kind, int tag, Class<?> type, Sharing sharing) {
        super(tag, type, sharing);
        this.kind = kind;
    }

    /** Makes the form in which a class is written that is not built in, no enum and has no codec. */
    static OwnForm of(Class<?> type, int tag) {
        if (type.isRecord()) {
            return RecordForm.forWriting(type, tag);
        }
        if (type.isArray()) {
            return new ArrayForm(type, tag);
        }
        throw Unstorable.needsCodec(type);
    }

    /** Reads an entry of the table, and compares it with the class as it is now. No class is initialised. */
    static OwnForm read(ByteReader in, int tag, Vocabulary vocabulary) {
        int kind = in.below(CODEC + 1);
        String name = in.text();
        if (kind == CODEC) {
            return CodecForm.named(name, tag, vocabulary);
        }
        Class<?> type = vocabulary.find(name);
        if (kind == RECORD && type.isRecord()) {
            return RecordForm.read(type, tag, in);
        }
        if (kind == ENUM && type.isEnum()) {
            return EnumForm.read(type, tag, in);
        }
        if (kind == ARRAY && Object[].class.isAssignableFrom(type)) {
            return new ArrayForm(type, tag);
        }
        String was = kind == RECORD ? "a record" : kind == ENUM ? "an enum" : "an array of objects";
        throw new Unreadable("it holds " + name + " as " + was + ", which that class is not");
    }

    /** Writes this form's entry of the table. */
    void describe(ByteWriter out) {
        out.unsigned(kind);
        out.text(type.getName());
    }
}
