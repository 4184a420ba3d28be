package dev.tidemark.flink.internal.types;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataInputViewStreamWrapper;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.core.memory.DataOutputView;

/** Remembers the bytes of recent keys, and fails where other bytes for an equal key would split that key's state. */
final class KeyBytesCheck {
    private static final int SLOT_BITS = 12;

    private final TypeSerializer<Object> serializer;
    private final String causeAndRemedy;
    private final DataOutputSerializer buffer = new DataOutputSerializer(64);
    private final int[] hashes = new int[1 << SLOT_BITS];
    private final byte[][] written = new byte[1 << SLOT_BITS][];

    KeyBytesCheck(TypeSerializer<Object> serializer, String causeAndRemedy) {
        this.serializer = serializer;
        this.causeAndRemedy = causeAndRemedy;
    }

    void write(int hash, Object key, DataOutputView out) throws IOException {
        buffer.clear();
        serializer.serialize(key, buffer);
        out.write(buffer.getSharedBuffer(), 0, buffer.length());
        byte[] before = hashes[slot(hash)] == hash ? written[slot(hash)] : null;
        if (before != null && Arrays.equals(before, 0, before.length, buffer.getSharedBuffer(), 0, buffer.length())) {
            return;
        }
        if (before != null
                && key.equals(serializer.deserialize(new DataInputDeserializer(before)))
                && KeySerializerCaller.comparesBytes()) {
            throw new IllegalStateException(
                    "Two equal keys of " + key.getClass().getName()
                            + " were written as different bytes, which RocksDB and batch mode would take for two keys. "
                            + causeAndRemedy);
        }
        remember(hash, buffer.getCopyOfBuffer());
    }

    /** Reads a key, and keeps the bytes that its serializer took from the input. */
    StableKey read(int hash, DataInputView in) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Object key = serializer.deserialize(new DataInputViewStreamWrapper(new InputStream() {
            @Override
            public int read() throws IOException {
                int next = in.readUnsignedByte();
                bytes.write(next);
                return next;
            }

            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                int count = in.read(into, offset, length);
                bytes.write(into, offset, Math.max(count, 0));
                return count;
            }
        }));
        byte[] stored = bytes.toByteArray();
        remember(hash, stored);
        return new StableKey(hash, key, stored);
    }

    private void remember(int hash, byte[] bytes) {
        hashes[slot(hash)] = hash;
        written[slot(hash)] = bytes;
    }

    private static int slot(int hash) {
        return (hash * 0x9E3779B9) >>> (Integer.SIZE - SLOT_BITS);
    }
}
