package example;

import java.util.Objects;

/** A user's program, written against 0.1.0. Each release compiles it, so it may use nothing newer. */
public final class Main {
    private static int checks;
    private static int failures;

    public static void main(String[] args) throws Exception {
        Times.check();
        Policies.check();
        Jobs.check();
        System.out.println("  " + checks + " results, " + failures + " wrong");
        System.exit(failures == 0 ? 0 : 1);
    }

    static void expect(Object what, Object actual, Object expected) {
        checks++;
        if (!Objects.equals(actual, expected)) {
            failures++;
            System.err.println(what + ": expected " + expected + ", but got " + actual);
        }
    }
}
