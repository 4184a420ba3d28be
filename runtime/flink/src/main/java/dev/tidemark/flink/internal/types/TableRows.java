package dev.tidemark.flink.internal.types;

import dev.tidemark.internal.type.FieldAccess;
import dev.tidemark.window.WindowResult;
import java.io.Serializable;
import java.lang.reflect.RecordComponent;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.typeutils.ListTypeInfo;
import org.apache.flink.types.Row;
import org.jspecify.annotations.Nullable;

/** Turns results into Flink's rows, with types that its Table API knows, since to it our own types are opaque. */
public final class TableRows implements Serializable {
    private static final long serialVersionUID = 1L;

    private interface Reader extends Serializable {
        @Nullable
        Object from(Object owner);
    }

    /** A column, or with an empty name, how a value is converted. The reader is never given null. */
    private record Column(String name, TypeInformation<?> type, Reader reader) implements Serializable {
        /** Returns a named column that reads a value with {@code first}, and converts it as this one does. */
        Column of(String newName, Reader first) {
            return new Column(newName, type, owner -> {
                Object value = first.from(owner);
                return value == null ? null : reader.from(value);
            });
        }
    }

    private final Column whole;

    public TableRows(NestingType<?> results) {
        whole = conversion(results);
    }

    /** Returns the names and types of the columns. */
    @SuppressWarnings("unchecked") // A result becomes a row.
    public TypeInformation<Row> type() {
        return (TypeInformation<Row>) whole.type();
    }

    public Row map(WindowResult<?, ?> result) {
        return (Row) Objects.requireNonNull(whole.reader().from(result));
    }

    private static Column conversion(TypeInformation<?> type) {
        Class<?> raw = type.getTypeClass();
        if (type instanceof NestingType<?> ours && (raw == WindowResult.class || ours.isRecord())) {
            return row(raw == WindowResult.class ? columnsOfResult(ours) : columnsOfRecord(ours));
        }
        if (type instanceof ListTypeInfo<?> list) {
            Column element = conversion(list.getElementTypeInfo());
            return new Column(
                    "",
                    Types.LIST(element.type()),
                    values -> ((List<?>) values)
                            .stream()
                                    .map(value -> value == null
                                            ? null
                                            : element.reader().from(value))
                                    .toList());
        }
        if (raw.isEnum()) {
            return new Column("", Types.STRING, constant -> ((Enum<?>) constant).name());
        }
        return raw == Character.class || (type instanceof NestingType<?> && PlainSerializer.isScalar(raw.getName()))
                ? new Column("", Types.STRING, Object::toString)
                : new Column("", type, value -> value);
    }

    private static List<Column> columnsOfResult(NestingType<?> type) {
        List<Column> columns = new ArrayList<>();
        if (!type.part(0).equals(Types.VOID)) {
            columns.add(conversion(type.part(0))
                    .of("window_key", owner -> result(owner).key()));
        }
        columns.add(new Column(
                "window_start",
                Types.INSTANT,
                owner -> Instant.ofEpochMilli(result(owner).start())));
        columns.add(new Column(
                "window_end",
                Types.INSTANT,
                owner -> Instant.ofEpochMilli(result(owner).end())));
        columns.add(new Column(
                "window_firing", Types.STRING, owner -> result(owner).firing().name()));
        Reader value = owner -> result(owner).value();
        if (type.part(1) instanceof NestingType<?> summary && summary.isRecord()) {
            columnsOfRecord(summary).forEach(figure -> columns.add(figure.of(figure.name(), value)));
        } else {
            columns.add(conversion(type.part(1)).of("window_value", value));
        }
        return columns;
    }

    private static List<Column> columnsOfRecord(NestingType<?> type) {
        List<Column> columns = new ArrayList<>();
        FieldAccess access = new FieldAccess(type.getTypeClass());
        for (RecordComponent component : type.getTypeClass().getRecordComponents()) {
            int index = columns.size();
            Reader reader = record -> RecordSerializer.unwrap(access.typeOf(index), access.get(record, index));
            columns.add(conversion(type.part(index)).of(component.getName(), reader));
        }
        return columns;
    }

    private static Column row(List<Column> columns) {
        Reader[] readers = columns.stream().map(Column::reader).toArray(Reader[]::new);
        TypeInformation<Row> type = Types.ROW_NAMED(
                columns.stream().map(Column::name).toArray(String[]::new),
                columns.stream().map(Column::type).toArray(TypeInformation<?>[]::new));
        return new Column("", type, owner -> {
            Row row = new Row(readers.length);
            for (int i = 0; i < readers.length; i++) {
                row.setField(i, readers[i].from(owner));
            }
            return row;
        });
    }

    private static WindowResult<?, ?> result(Object owner) {
        return (WindowResult<?, ?>) owner;
    }
}
