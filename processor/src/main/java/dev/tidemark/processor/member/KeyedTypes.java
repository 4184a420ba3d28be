package dev.tidemark.processor.member;

import java.util.Set;
import javax.lang.model.type.TypeMirror;

/** The types whose values are looked up by a key at run time, so that no path can name one. */
public final class KeyedTypes {
    /** The way out, for the end of a message. */
    public static final String USE_A_HOLDER =
            "its keys are no members, so look the value up in a static method that takes the event, as a holder does";

    private static final Set<String> NAMES = Set.of(
            "java.util.Map",
            "com.fasterxml.jackson.databind.JsonNode",
            "tools.jackson.databind.JsonNode",
            "org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode",
            "com.google.gson.JsonElement",
            "org.json.JSONObject",
            "com.google.protobuf.Struct",
            "org.apache.kafka.connect.data.Struct",
            "org.apache.flink.types.Row",
            "org.apache.flink.table.data.RowData");

    private KeyedTypes() {}

    /** Tells whether this is such a type. Avro's generated records are generic ones too, but have getters. */
    public static boolean contains(TypeMirror type) {
        var names = TypeFacts.names(type);
        return names.stream().anyMatch(NAMES::contains)
                || (names.contains("org.apache.avro.generic.GenericRecord")
                        && !names.contains("org.apache.avro.specific.SpecificRecord"));
    }
}
