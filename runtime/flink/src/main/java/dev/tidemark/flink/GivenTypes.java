package dev.tidemark.flink;

import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.jspecify.annotations.Nullable;

/** The types that the user gave for one step. */
final class GivenTypes {
    @Nullable
    TypeInformation<?> key;

    @Nullable
    TypeInformation<?> state;

    @Nullable
    TypeInformation<?> value;
}
