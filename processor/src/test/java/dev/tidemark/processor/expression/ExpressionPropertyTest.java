package dev.tidemark.processor.expression;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.processor.expression.RandomExpressions.Term;
import dev.tidemark.processor.testing.Compiled;
import dev.tidemark.processor.testing.Javac;
import dev.tidemark.processor.testing.Message;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class ExpressionPropertyTest {
    private static final long SEED = Long.getLong("tidemark.seed", 1);

    @Test
    void generatedCodeAgreesWithAPlainEvaluator() {
        RandomExpressions random = new RandomExpressions(SEED);
        List<Term> terms =
                IntStream.range(0, 120).mapToObj(i -> random.condition(i % 4)).toList();
        Compiled compiled = Javac.compile(sources(terms.stream().map(Term::text).toList()));

        int markers = 0;
        for (int round = 0; round < 200; round++) {
            Map<String, Object> values = random.event(2);
            Object event = compiled.call("Event", "of", values);
            for (int i = 0; i < terms.size(); i++) {
                boolean expected = terms.get(i).holdsFor(values);
                assertThat(Probe.isMarker(compiled, i, event))
                        .as("%s for %s", terms.get(i).text(), values)
                        .isEqualTo(expected);
                markers += expected ? 1 : 0;
            }
        }
        assertThat(markers).as("of 24,000").isBetween(6_000, 18_000);
    }

    @Test
    void anyRunOfTokensIsEitherRefusedOrCompiles() {
        List<String> values = List.of(
                "flag",
                "maybe",
                "small",
                "large",
                "unit",
                "name",
                "tag",
                "inner",
                "inner.large",
                "DAYS",
                "null",
                "true",
                "0",
                "-1.5",
                "'x'",
                "(flag)",
                "(",
                "'",
                "");
        List<String> operators = List.of("==", "==", "!=", "<", "%", "&&", "||", "&& !", ".", ")");
        Random random = new Random(SEED);
        List<String> expressions = Stream.generate(() -> {
                    StringBuilder text = new StringBuilder(values.get(random.nextInt(values.size())));
                    for (int i = random.nextInt(2); i < 2; i++) {
                        text.append(operators.get(random.nextInt(operators.size())));
                        text.append(values.get(random.nextInt(values.size())));
                    }
                    return text.toString();
                })
                .limit(1000)
                .toList();

        List<Message> errors = new Javac().run(sources(expressions)).errors();
        assertThat(errors).allMatch(error -> error.text().contains(": punctuatedBy = "));
        Set<String> refused = errors.stream().map(Message::file).collect(Collectors.toSet());
        List<String> accepted = new ArrayList<>();
        IntStream.range(0, expressions.size())
                .filter(i -> !refused.contains("Holder" + i))
                .forEach(i -> accepted.add(expressions.get(i)));
        assertThat(accepted).hasSizeGreaterThan(20);
        assertThat(Javac.compile(sources(accepted)).messages()).isEmpty();
    }

    private static List<String> sources(List<String> expressions) {
        return Probe.sources(RandomExpressions.EVENT, "Event", expressions);
    }
}
