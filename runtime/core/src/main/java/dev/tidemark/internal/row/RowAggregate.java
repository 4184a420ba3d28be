package dev.tidemark.internal.row;

import dev.tidemark.internal.type.FieldAccess;
import dev.tidemark.spi.Row;
import dev.tidemark.spi.RowFold;
import dev.tidemark.window.Aggregate;
import org.jspecify.annotations.Nullable;

/** A summary or a {@code top}, on accumulators that may also be a {@link PartialRow} or a {@link StoredRow}. */
public final class RowAggregate<T> implements Aggregate<T, Object, Object> {
    private static final long serialVersionUID = 1L;

    private final RowFold<? super T, ?> fold;
    private final int figureCount;
    private transient StoredRow.@Nullable Converter converter;
    private transient @Nullable FieldAccess summary;

    public RowAggregate(RowFold<? super T, ?> fold) {
        this.fold = fold;
        this.figureCount = fold.figures().size();
    }

    /** Returns an accumulator as a row or a partial row with this aggregate's figures. */
    public Object current(Object accumulator) {
        if (converter == null) {
            converter = new StoredRow.Converter(fold.figures());
        }
        return converter.convert(accumulator);
    }

    @Override
    public Object create() {
        return fold.create();
    }

    @Override
    public Object add(Object accumulator, T event) {
        return addAt(accumulator, event, 0);
    }

    public Object addAt(Object accumulator, T event, long time) {
        return accumulator instanceof Row row
                ? fold.addAt(row, event, time)
                : merge(accumulator, fold.addAt(fold.create(), event, time));
    }

    @Override
    public Object merge(Object first, Object second) {
        Object into = current(first);
        Object from = current(second);
        return into instanceof Row one && from instanceof Row other
                ? fold.merge(one, other)
                : PartialRow.of(into, figureCount).merge(PartialRow.of(from, figureCount), fold);
    }

    @Override
    public Object result(Object accumulator) {
        Object current = current(accumulator);
        if (!(current instanceof PartialRow partial)) {
            return fold.result((Row) current);
        }
        Object ofAll = fold.result(partial.all());
        FieldAccess access = summary == null ? new FieldAccess(ofAll.getClass()) : summary;
        summary = access;
        @Nullable Object[] figures = new Object[figureCount];
        for (int i = 0; i < figureCount; i++) {
            Row since = partial.since().get(i);
            figures[i] = since == null
                    ? access.get(ofAll, i)
                    : since.isEmpty() ? access.defaultOf(i) : access.get(fold.result(since), i);
        }
        return access.create(figures);
    }

    @Override
    public boolean mergesInAnyOrder() {
        return true;
    }
}
