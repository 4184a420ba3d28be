package dev.tidemark.processor.read;

import dev.tidemark.processor.member.Members;
import dev.tidemark.processor.model.Policy;
import dev.tidemark.processor.model.StrategyModel;
import dev.tidemark.processor.model.Target;
import java.util.Optional;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.TypeElement;

/** Reads one class that has a {@code @WatermarkPolicy}. It goes on after a mistake, so that one compile shows them all. */
public final class StrategyReader {
    private final ProcessingEnvironment environment;
    private final Compilation compilation;
    private final Report report;
    private final boolean firstLook;

    /** {@code firstLook} says whether this is the round in which the class appeared. */
    public StrategyReader(
            ProcessingEnvironment environment, Compilation compilation, Report report, boolean firstLook) {
        this.environment = environment;
        this.compilation = compilation;
        this.report = report;
        this.firstLook = firstLook;
    }

    /**
     * Returns the model, unless the report has an error.
     *
     * @throws dev.tidemark.processor.member.NotReady if the class should be read again in the next round
     */
    public Optional<StrategyModel> read(TypeElement type) {
        BuildCheck build = new BuildCheck(environment, compilation, report);
        boolean compiles = build.checkRelease(type);
        Optional<Attributes> annotated = TimeMembers.find(type, compilation, report);
        EventType event = EventType.of(type, annotated.map(Attributes::element), environment.getTypeUtils());
        Members members = new Members(environment, type, event.mirror(), firstLook);
        event.check(members.visibility(), report);

        TimeReader.Times times = new TimeReader(members, report).read(annotated);
        Policy policy = new PolicyReader(report).read(members, times.watermarkFrom());

        Target target = event.target(environment.getElementUtils());
        target.hiddenInStrategy()
                .filter(name -> target.annotated().packageName().isEmpty())
                .ifPresent(name -> report.error("generated code cannot tell " + name + " from WatermarkStrategy." + name
                        + "; rename it, or move it into a package"));
        compilation.claimNames(target).ifPresent(report::error);
        build.checkRuntime();
        annotated.ifPresent(build::checkInherited);
        return report.failed() || !compiles
                ? Optional.empty()
                : times.event().map(found -> new StrategyModel(target, found, policy));
    }
}
