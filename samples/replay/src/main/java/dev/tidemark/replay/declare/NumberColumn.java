package dev.tidemark.replay.declare;

import dev.tidemark.replay.input.Place;
import dev.tidemark.replay.input.Printable;
import dev.tidemark.replay.input.Refusal;
import org.jspecify.annotations.Nullable;

/** Watches the values of a column to learn how its numbers are written. */
public final class NumberColumn {
    private final String name;
    private final Evidence point = new Evidence(new NumberFormat('.', true));
    private final Evidence comma = new Evidence(new NumberFormat(',', true));
    private long numbers;
    private String ambiguous = "";
    private boolean ambiguousComma;

    /** What speaks for one decimal mark. */
    private static final class Evidence {
        final NumberFormat format;
        long onlyThisWay;
        String example = "";
        boolean whole = true;

        Evidence(NumberFormat format) {
            this.format = format;
        }
    }

    /** Takes the column's name, for messages. */
    public NumberColumn(String name) {
        this.name = name;
    }

    /** Takes a cell, and returns whether it is a number under either decimal mark. */
    public boolean observe(long place, String text) {
        if (NumberFormat.isPlainLong(text)) {
            numbers++;
            return true;
        }
        boolean withPoint = observe(point, text);
        boolean withComma = observe(comma, text);
        if (withPoint != withComma) {
            Evidence only = withPoint ? point : comma;
            if (only.onlyThisWay++ == 0) {
                only.example = Place.of(text, place);
            }
        } else if (withPoint && (text.contains(",") || text.contains("."))) {
            ambiguous = ambiguous.isEmpty() ? Place.of(text, place) : ambiguous;
            ambiguousComma |= text.contains(",");
        }
        numbers += withPoint || withComma ? 1 : 0;
        return withPoint || withComma;
    }

    private static boolean observe(Evidence evidence, String text) {
        if (evidence.format.decimal(text) == null) {
            return false;
        }
        evidence.whole &= evidence.format.read(text) != null;
        return true;
    }

    /** Returns how many of the cells were numbers. */
    public long numbers() {
        return numbers;
    }

    /** Decides, or refuses if the values fit both decimal marks or neither and none was {@code given}. */
    public NumberFormat format(@Nullable Character given, boolean fileHasDecimalPoint) {
        Evidence chosen = (given == null ? comma.onlyThisWay > 0 : given == ',') ? comma : point;
        String fix = " Give --decimal-mark point or --decimal-mark comma.";
        if (given == null && point.onlyThisWay > 0 && comma.onlyThisWay > 0) {
            throw new Refusal(
                    Printable.quoted(name) + " has both " + point.example + " and " + comma.example + "." + fix);
        }
        boolean open = chosen.onlyThisWay == 0 && !ambiguous.isEmpty() && (ambiguousComma || !fileHasDecimalPoint);
        if (given == null && open) {
            throw new Refusal(
                    "In " + Printable.quoted(name) + ", " + ambiguous + " may have decimals or thousands." + fix);
        }
        return new NumberFormat(chosen.format.decimalMark(), chosen.whole);
    }
}
