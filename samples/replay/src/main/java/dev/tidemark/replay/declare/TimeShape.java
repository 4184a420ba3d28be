package dev.tidemark.replay.declare;

/**
 * Blurs a time down to what bears on its pattern, so that one example can stand for all values of its shape: the
 * lengths of numbers and words, leading zeros, and the orders in which the numbers can be a date.
 */
final class TimeShape {
    private static final DateOrder[] ORDERS = DateOrder.values();

    private TimeShape() {}

    static String of(String text) {
        StringBuilder shape = new StringBuilder(text.length() + 8);
        int[] date = new int[3];
        int numbers = 0;
        int previousLength = 0;
        for (int i = 0; i < text.length(); ) {
            int end = i;
            int value = 0;
            for (; end < text.length() && text.charAt(end) >= '0' && text.charAt(end) <= '9'; end++) {
                value = Math.min(1_000_000, value * 10 + (text.charAt(end) - '0'));
                shape.append('9');
            }
            if (end == i) {
                shape.append(Character.isLetter(text.charAt(i)) ? 'a' : text.charAt(i));
                i++;
                continue;
            }
            boolean minuteOrSecond = i > 0 && text.charAt(i - 1) == ':' && previousLength <= 2;
            boolean hour = end - i <= 2 && text.startsWith(":", end);
            if (end - i == 2 && !minuteOrSecond) {
                shape.append(value < 10 ? "0" : value > 31 ? "#" : value > 12 ? "!" : "");
            }
            if (numbers == 0 && end - i == 6) {
                date = new int[] {value / 10_000, value / 100 % 100, value % 100};
                numbers = date.length;
            } else if (numbers < date.length && !minuteOrSecond && !hour) {
                date[numbers++] = value;
            }
            previousLength = end - i;
            i = end;
        }
        for (DateOrder order : ORDERS) {
            shape.append(order.fits(date) ? '+' : '-');
        }
        return shape.append(TimeColumn.namesMay(text) ? "May" : "")
                .append(text.contains("UTC") || text.contains("GMT") ? "UTC" : "")
                .toString();
    }
}
