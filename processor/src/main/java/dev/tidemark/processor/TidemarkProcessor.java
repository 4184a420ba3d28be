package dev.tidemark.processor;

import com.google.auto.service.AutoService;
import dev.tidemark.processor.member.NotReady;
import dev.tidemark.processor.model.Figure;
import dev.tidemark.processor.model.StrategyModel;
import dev.tidemark.processor.model.SummaryModel;
import dev.tidemark.processor.read.Attributes;
import dev.tidemark.processor.read.Compilation;
import dev.tidemark.processor.read.Report;
import dev.tidemark.processor.read.StrategyReader;
import dev.tidemark.processor.read.SummaryReader;
import dev.tidemark.processor.read.TypeKey;
import dev.tidemark.processor.write.SourceFiles;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.Processor;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;

/** Writes an assigner, a generator and a strategy for each class that has a {@code @WatermarkPolicy}, and an aggregate for each record that has a {@code @Summary}. */
@AutoService(Processor.class)
public final class TidemarkProcessor extends AbstractProcessor {
    private final Compilation compilation = new Compilation();
    private final List<Declaration> deferred = new ArrayList<>();

    /** A class, and the one of its annotations that is to be read. */
    private record Declaration(TypeKey type, String annotation) {}

    /** Is called by the compiler. */
    public TidemarkProcessor() {}

    @Override
    public Set<String> getSupportedAnnotationTypes() {
        return Stream.concat(
                        Stream.of(Attributes.EVENT_TIME, Attributes.WATERMARK_POLICY, SummaryReader.SUMMARY),
                        Stream.of(Figure.Kind.values()).map(Figure.Kind::annotation))
                .collect(Collectors.toUnmodifiableSet());
    }

    @Override
    public SourceVersion getSupportedSourceVersion() {
        return SourceVersion.latestSupported();
    }

    @Override
    @SuppressWarnings("DoNotClaimAnnotations") // Or -Xlint:processing would warn users that nobody did.
    public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
        Elements elements = processingEnv.getElementUtils();
        compilation.addSources(ElementFilter.typesIn(round.getRootElements()));
        List<Declaration> retries = List.copyOf(deferred);
        deferred.clear();
        for (Declaration retry : retries) {
            retry.type()
                    .find(elements)
                    .ifPresent(type -> generate(type, retry.annotation(), /* firstLook= */ false, round));
        }
        for (TypeElement annotation : annotations) {
            found(
                    round.getElementsAnnotatedWith(annotation),
                    annotation.getQualifiedName().toString(),
                    round);
        }
        if (round.processingOver() && !round.errorRaised()) {
            compilation.warnOfUnusedTimes(elements, processingEnv.getMessager());
        }
        return true;
    }

    private void found(Set<? extends Element> annotated, String annotation, RoundEnvironment round) {
        if (annotation.equals(Attributes.WATERMARK_POLICY) || annotation.equals(SummaryReader.SUMMARY)) {
            ElementFilter.typesIn(annotated).forEach(type -> generate(type, annotation, /* firstLook= */ true, round));
        } else if (annotation.equals(Attributes.EVENT_TIME)) {
            for (Element element : annotated) {
                if (element.getEnclosingElement() instanceof TypeElement owner) {
                    compilation.declaresTime(TypeKey.of(owner, processingEnv.getElementUtils()));
                }
            }
        } else {
            SummaryReader.checkPlaces(annotated, annotation, processingEnv.getMessager());
        }
    }

    private void generate(TypeElement type, String annotation, boolean firstLook, RoundEnvironment round) {
        Report report = new Report(type, annotation, compilation);
        SourceFiles files = new SourceFiles(processingEnv, type);
        try {
            // After an error nothing more is compiled, and a file in the last round would only add a warning.
            if (annotation.equals(SummaryReader.SUMMARY)) {
                Optional<SummaryModel> model =
                        new SummaryReader(processingEnv, compilation, report, firstLook).read(type);
                if (model.isPresent() && !round.errorRaised()) {
                    files.write(model.get());
                }
            } else {
                Optional<StrategyModel> model =
                        new StrategyReader(processingEnv, compilation, report, firstLook).read(type);
                if (model.isPresent() && !round.errorRaised()) {
                    files.write(model.get());
                }
            }
        } catch (NotReady e) {
            if (!round.processingOver()) {
                // The report is dropped: the next look finds the same mistakes again.
                deferred.add(new Declaration(TypeKey.of(type, processingEnv.getElementUtils()), annotation));
                return;
            }
            // An error ends the rounds early, so what is missing might still have been generated.
            if (!round.errorRaised()) {
                report.error(e.getMessage() + "; check the class path, and the processor that should generate it");
            }
        } catch (IOException e) {
            report.error("cannot write the generated classes: " + e.getMessage());
        } catch (RuntimeException e) {
            StringWriter trace = new StringWriter();
            e.printStackTrace(new PrintWriter(trace));
            report.error("the Tidemark processor has a bug; please report it with this class and " + trace);
        }
        report.printTo(processingEnv.getMessager());
    }
}
