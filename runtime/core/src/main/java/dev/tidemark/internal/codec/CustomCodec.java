package dev.tidemark.internal.codec;

import dev.tidemark.internal.type.Declared;
import dev.tidemark.internal.type.Unreadable;
import dev.tidemark.internal.type.Unstorable;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;

/** A value that the user's codec writes. Its bytes have a length, so a codec can neither overrun nor stop short. */
final class CustomCodec extends UserTypeCodec {
    private final Vocabulary.Codec codec;

    CustomCodec(Vocabulary.Codec codec, int tag) {
        super(CODEC, tag, codec.type(), Sharing.ALWAYS);
        this.codec = codec;
    }

    /** The codec of an interface can give any class below it, so its values are checked one by one. */
    @Override
    boolean fits(Declared declared) {
        return true;
    }

    @Override
    void write(Object value, Declared declared, ValueWriter out) {
        out.requireFit(declared.admits(value.getClass()), value.getClass(), declared);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            codec.write().to(value, new DataOutputStream(bytes));
        } catch (IOException | RuntimeException e) {
            throw new Unstorable(name() + " threw " + e, "Fix the codec.", e);
        }
        out.bytes(bytes.toByteArray());
    }

    @Override
    Object read(Declared declared, ValueReader in) {
        ByteArrayInputStream bytes = new ByteArrayInputStream(in.bytes());
        Object value;
        try {
            value = codec.read().from(new DataInputStream(bytes));
        } catch (IOException | RuntimeException e) {
            throw new Unreadable(name() + " threw " + e, "Let it read what it wrote before.", e);
        }
        if (value == null) {
            throw new Unreadable(name() + " gave null");
        }
        if (bytes.available() > 0) {
            throw new Unreadable(name() + " left " + bytes.available() + " bytes of a value unread");
        }
        in.requireFit(declared.admits(value.getClass()), value.getClass(), declared);
        return value;
    }

    private String name() {
        return "the codec for " + type.getName();
    }
}
