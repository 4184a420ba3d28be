package dev.tidemark.replay.declare;

import java.time.Month;
import java.time.Year;

/** The orders in which three numbers make a date. */
enum DateOrder {
    YEAR_FIRST("yMd"),
    DAY_FIRST("dMy"),
    MONTH_FIRST("Mdy");

    final String letters;

    DateOrder(String letters) {
        this.letters = letters;
    }

    /** Returns whether the numbers, as they stand in the text, are a day that exists. */
    boolean fits(int[] numbers) {
        int year = numbers[letters.indexOf('y')];
        int month = numbers[letters.indexOf('M')];
        int day = numbers[letters.indexOf('d')];
        return month >= 1 && month <= 12 && day >= 1 && day <= Month.of(month).length(Year.isLeap(year));
    }
}
