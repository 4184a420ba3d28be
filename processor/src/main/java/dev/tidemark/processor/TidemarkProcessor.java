package dev.tidemark.processor;

import com.google.auto.service.AutoService;
import dev.tidemark.processor.member.NotReady;
import dev.tidemark.processor.model.StrategyModel;
import dev.tidemark.processor.read.Attributes;
import dev.tidemark.processor.read.Compilation;
import dev.tidemark.processor.read.Report;
import dev.tidemark.processor.read.StrategyReader;
import dev.tidemark.processor.read.TypeKey;
import dev.tidemark.processor.write.SourceFiles;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.Processor;
import javax.annotation.processing.RoundEnvironment;
import javax.annotation.processing.SupportedAnnotationTypes;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;

/** Writes an assigner, a generator and a strategy for each class that has a {@code @WatermarkPolicy}. */
@AutoService(Processor.class)
@SupportedAnnotationTypes({Attributes.EVENT_TIME, Attributes.WATERMARK_POLICY})
public final class TidemarkProcessor extends AbstractProcessor {
    private final Compilation compilation = new Compilation();
    private final List<TypeKey> deferred = new ArrayList<>();

    /** Is called by the compiler. */
    public TidemarkProcessor() {}

    @Override
    public SourceVersion getSupportedSourceVersion() {
        return SourceVersion.latestSupported();
    }

    @Override
    @SuppressWarnings("DoNotClaimAnnotations") // Or -Xlint:processing would warn users that nobody did.
    public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
        Elements elements = processingEnv.getElementUtils();
        compilation.addSources(ElementFilter.typesIn(round.getRootElements()));
        List<TypeKey> retries = List.copyOf(deferred);
        deferred.clear();
        for (TypeKey key : retries) {
            key.find(elements).ifPresent(type -> generate(type, /* firstLook= */ false, round));
        }
        for (TypeElement annotation : annotations) {
            boolean policy = annotation.getQualifiedName().contentEquals(Attributes.WATERMARK_POLICY);
            for (Element element : round.getElementsAnnotatedWith(annotation)) {
                if (policy && element instanceof TypeElement type) {
                    generate(type, /* firstLook= */ true, round);
                } else if (!policy && element.getEnclosingElement() instanceof TypeElement owner) {
                    compilation.declaresTime(TypeKey.of(owner, elements));
                }
            }
        }
        if (round.processingOver() && !round.errorRaised()) {
            compilation.warnOfUnusedTimes(elements, processingEnv.getMessager());
        }
        return true;
    }

    private void generate(TypeElement type, boolean firstLook, RoundEnvironment round) {
        Report report = new Report(type, compilation);
        try {
            Optional<StrategyModel> model =
                    new StrategyReader(processingEnv, compilation, report, firstLook).read(type);
            // After an error nothing more is compiled, and a file in the last round would only add a warning.
            if (model.isPresent() && !round.errorRaised()) {
                new SourceFiles(processingEnv, type).write(model.get());
            }
        } catch (NotReady e) {
            if (!round.processingOver()) {
                // The report is dropped: the next look finds the same mistakes again.
                deferred.add(TypeKey.of(type, processingEnv.getElementUtils()));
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
