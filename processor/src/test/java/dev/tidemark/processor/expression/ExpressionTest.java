package dev.tidemark.processor.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.tidemark.processor.testing.Compiled;
import dev.tidemark.processor.testing.Javac;
import dev.tidemark.processor.testing.Message;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

class ExpressionTest {
    private static final String EVENT = """
            class Event {
                enum Kind { VIEW, FLUSH }
                record Batch(boolean last, Batch parent) {}
                Kind kind = Kind.FLUSH, sameKind = Kind.FLUSH, noKind;
                TimeUnit unit = SECONDS;
                Batch batch = new Batch(true, null), noBatch;
                long seq = 5_000_000_000L;
                int zero, minus = -7;
                Long big = Long.valueOf(1000), sameBig = Long.valueOf(1000), noLong;
                Boolean yes = true, noFlag;
                float ratio = 0.1f;
                double nan = Double.NaN;
                char code = 'F', quote = '\\'';
                String name = new String("end"), noName, path = "a\\\\b's";
                CharSequence utf8 = new org.apache.avro.util.Utf8("end");
                StringBuilder builder = new StringBuilder("end");
                Optional<String> some = Optional.of("x"), none = Optional.empty(), noOptional;
                OptionalInt three = OptionalInt.of(3);
                Instant when = Instant.EPOCH;
                com.google.protobuf.Type message = com.google.protobuf.Type.getDefaultInstance();
            }""";

    private static final List<String> TRUE = List.of(
            "kind == FLUSH || (batch.last && seq % 100 == 0)",
            "FLUSH == kind && kind != VIEW && kind == Kind.FLUSH && kind == sameKind && unit == SECONDS",
            "seq == 5_000_000_000 && seq > 010 && seq >= 1.5 && 1 < seq && seq <= 9223372036854775807L",
            "minus % 4 == -3 && seq % minus % 2 == 0 && (seq % (10 % 7)) == 2",
            "big == sameBig && yes && yes == true && false != yes",
            "ratio == 0.1 && nan != 0",
            "code == 'F' && 'A' < code && quote == '\\''",
            "name == 'end' && 'end' == name && name != 'End' && path == 'a\\b\\'s' && path == 'a\\\\b\\'s'",
            "utf8 == 'end' && builder == 'end' && utf8 == name && builder == utf8 && utf8 != 'x' && name.length() == 3",
            "some == 'x' && some != null && none == null && noOptional == null && three == 3 && some.length == 1",
            "noName == null && null != when && batch.parent == null && when.epochSecond == 0",
            "!noBatch.last && !(noKind == FLUSH) && !!yes",
            "yes || zero == 1 && zero == 2",
            "message.sourceContext == null && !message.hasSourceContext() && message.name == ''",
            "(".repeat(32) + "yes" + ")".repeat(32));

    private static final List<String> FALSE = List.of(
            "noBatch.last || batch.parent.last || noFlag || noFlag == false",
            "noKind == FLUSH || noKind != FLUSH || noKind == noKind",
            "noLong == 0 || noLong != 0 || noLong % 2 < 9 || big != noLong",
            "noName == 'x' || noName != 'x' || name != noName || utf8 != noName || none == 'x' || none != 'x'",
            "noBatch.parent == null || noBatch.parent != null",
            "seq % zero == 0 || seq % zero != 0",
            "nan == nan || nan < 0",
            "message.sourceContext.fileName == ''",
            "(yes || zero == 1) && zero == 2");

    private static final List<List<String>> MISTAKES = List.of(
            List.of("kind = FLUSH", "unexpected = at column 6; write == to compare"),
            List.of("kind in (FLUSH, VIEW)", "unexpected in at column 6; write kind == FLUSH || kind == VIEW"),
            List.of("yes && name IN ('a,)', 'b')", "write (name == 'a,)' || name == 'b')"),
            List.of("kind not in (VIEW, FLUSH)", "write kind != VIEW && kind != FLUSH"),
            List.of("seq in (" + "1, ".repeat(200) + "1)", "write one like x == A || x == B"),
            List.of("not yes", "unexpected not at column 1; write !"),
            List.of("yes && NOT (seq == 1)", "unexpected NOT at column 8; write !"),
            List.of("batch.parent is null", "write batch.parent == null"),
            List.of("name IS NOT NULL", "write name != null"),
            List.of("kind <> VIEW", "unexpected <> at column 6; write !="),
            List.of("seq between 1 and 9", "write seq >= 1 && seq <= 9"),
            List.of("name like 'e%'", "compare whole text with =="),
            List.of("e -> e.kind() == FLUSH && e.name == 'e.x'", "members: kind() == FLUSH && name == 'e.x'"),
            List.of("Event::yes", "write the member's name alone: yes"),
            List.of("name == end", "put it in single quotes: 'end'"),
            List.of("F == code", "put it in single quotes: 'F'"),
            List.of("name == /a/b", "put text in single quotes: '/a/b'"),
            List.of("name == end-of-day", "text needs single quotes"),
            List.of("name == 'x <> not y' &&", "expected a member"),
            List.of("yes & yes", "write &&"),
            List.of("yes OR yes", "unexpected OR at column 5; write ||"),
            List.of("name == \"end\"", "put text in single quotes"),
            List.of("name == 'end", "unclosed text at column 9"),
            List.of("seq + 1 > 2", "the only arithmetic is %"),
            List.of("yes\u00a0", "unexpected U+00A0"),
            List.of("(yes", "unexpected end at column 5; expected )"),
            List.of("yes)", "no bracket is open"),
            List.of(" ", "expected a member"),
            List.of("batch.", "expected a member after the dot"),
            List.of("name.equals('end')", "a member takes no arguments"),
            List.of("1 < seq < 3", "comparisons do not chain"),
            List.of("seq == 9223372036854775808", "it must fit a long"),
            List.of("seq == " + "9".repeat(400) + ".0", "it must fit a double"),
            List.of("(".repeat(33) + "yes" + ")".repeat(33), "it nests more than 32 deep"),
            List.of("!".repeat(1900) + "yes", "it nests more than 32 deep"),
            List.of("seq" + "%2".repeat(900) + "==0", "it nests more than 32 deep"),
            List.of("yes||".repeat(500) + "yes", "it has 2503 characters, and the limit is 2000"),
            List.of("kind == FLUHS", "Kind has no constant FLUHS; did you mean FLUSH?"),
            List.of("DONE == kind", "Kind has no constant DONE; it has VIEW, FLUSH"),
            List.of("kind == 'flush'", "write its constant without quotes: FLUSH"),
            List.of("knd == FLUSH", "Event has no member \"knd\"; did you mean \"kind\"?"),
            List.of("batch.complete", "Batch has no member \"complete\"; it has last, parent"),
            List.of("kind == unit", "cannot compare kind (Kind) with unit (TimeUnit)"),
            List.of("kind > VIEW", "> needs numbers, but has kind (Kind)"),
            List.of("name < 'x'", "< needs numbers"),
            List.of("code == 'FF'", "cannot compare code (char) with text"),
            List.of("seq", "seq (long) is not a boolean"),
            List.of("seq == null", "seq (long) is never null"),
            List.of("name < null", "null has no order"),
            List.of("null", "null is only for comparing a member"),
            List.of("when > 0", "when (Instant) can only be compared with null"),
            List.of("!kind == FLUSH", "write !(a == b) to negate one"),
            List.of("'name' == 'end'", "the same for every event"),
            List.of("seq % 0 == 1", "% 0 divides by zero"),
            List.of("seq % (4 % 2) == 1", "% 0 divides by zero"),
            List.of("ratio % 2 == 0", "% needs whole numbers, but has ratio (float)"));

    @TestFactory
    Stream<DynamicTest> anExpressionMeansWhatItSays() {
        List<String> all = new ArrayList<>(TRUE);
        all.addAll(FALSE);
        Compiled compiled = Javac.compile(Probe.sources(EVENT, "Event", all));
        return IntStream.range(0, all.size())
                .mapToObj(i -> dynamicTest(
                        all.get(i),
                        () -> assertThat(Probe.isMarker(compiled, i, compiled.event("Event")))
                                .as(all.get(i))
                                .isEqualTo(i < TRUE.size())));
    }

    @TestFactory
    Stream<DynamicTest> aMistakeGivesOneShortErrorWithTheCauseAndTheFix() {
        List<String> expressions =
                MISTAKES.stream().map(mistake -> mistake.get(0)).toList();
        List<Message> errors =
                new Javac().run(Probe.sources(EVENT, "Event", expressions)).errors();
        return IntStream.range(0, MISTAKES.size())
                .mapToObj(i -> dynamicTest(
                        MISTAKES.get(i).get(1),
                        () -> assertThat(errors)
                                .filteredOn(error -> error.file().equals("Holder" + i))
                                .extracting(Message::text)
                                .singleElement()
                                .asString()
                                .contains(MISTAKES.get(i).get(1))
                                .hasSizeLessThan(300)));
    }
}
