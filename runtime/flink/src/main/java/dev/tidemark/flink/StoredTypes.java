package dev.tidemark.flink;

import dev.tidemark.flink.internal.types.Accumulator;
import dev.tidemark.flink.internal.types.NestingType;
import dev.tidemark.flink.internal.types.StableKey;
import dev.tidemark.internal.step.StepDescription;
import dev.tidemark.join.Either;
import dev.tidemark.join.Joined;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Rolling;
import dev.tidemark.window.WindowResult;
import org.apache.flink.api.common.typeinfo.TypeInformation;

/** The types whose serializers stay in this package, because savepoints hold their names. */
final class StoredTypes {

    private StoredTypes() {}

    static TypeInformation<StableKey> key(TypeInformation<?> key) {
        return new NestingType<>(StableKey.class, new KeySerializer(), key);
    }

    static TypeInformation<Accumulator> accumulator(Aggregate<?, ?, ?> aggregate, TypeInformation<?> accumulator) {
        var prototype = new AccumulatorSerializer(StepDescription.accumulatorName(aggregate));
        return new NestingType<>(Accumulator.class, prototype, accumulator);
    }

    static TypeInformation<Object> either(TypeInformation<?> left, TypeInformation<?> right) {
        return new NestingType<>(Either.class, new PairSerializer(PairSerializer.Kind.EITHER), left, right);
    }

    static TypeInformation<Object> joined(TypeInformation<?> left, TypeInformation<?> right) {
        return new NestingType<>(Joined.class, new PairSerializer(PairSerializer.Kind.JOINED), left, right);
    }

    static TypeInformation<Object> rolling(TypeInformation<?> event, TypeInformation<?> value) {
        return new NestingType<>(Rolling.class, new PairSerializer(PairSerializer.Kind.ROLLING), event, value);
    }

    static TypeInformation<WindowResult<?, ?>> result(TypeInformation<?> key, TypeInformation<?> value) {
        return new NestingType<>(WindowResult.class, new ResultSerializer(), key, value);
    }
}
