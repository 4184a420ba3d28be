package dev.tidemark.processor.read;

import dev.tidemark.processor.time.Finding;
import java.io.IOException;
import java.io.InputStream;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.tools.Diagnostic;
import javax.tools.StandardLocation;

/** Checks what a policy needs of the build around it. */
record BuildCheck(ProcessingEnvironment environment, Compilation compilation, Report report) {
    /**
     * Says once in a build that its release is too old, and returns whether generated code would compile. From Java 10
     * on it does, and runs on a newer JVM, so that is only a warning.
     */
    boolean checkRelease(TypeElement type) {
        SourceVersion version = environment.getSourceVersion();
        boolean compiles = version.compareTo(SourceVersion.RELEASE_10) >= 0;
        if (version.compareTo(SourceVersion.RELEASE_17) >= 0 || (compiles && Compilation.isSuppressed(type))) {
            return true;
        }
        String message = "Tidemark needs Java 17 or newer, but this build is for Java "
                + version.name().replace("RELEASE_", "")
                + ", which cannot load its runtime; compile with --release 17 (maven.compiler.release in Maven,"
                + " options.release in Gradle)";
        if (compilation.isFirstToSay(message)) {
            // Not through the report, which is dropped if the class has to wait for another round.
            environment
                    .getMessager()
                    .printMessage(
                            compiles ? Diagnostic.Kind.WARNING : Diagnostic.Kind.ERROR,
                            message,
                            type,
                            report.policy().mirror());
        }
        return compiles;
    }

    void checkRuntime() {
        if (!report.failed()
                && environment.getElementUtils().getTypeElement("dev.tidemark.spi.DeclaredStrategy") == null) {
            report.error("the generated classes need the runtime; add the dependency dev.tidemark:tidemark-runtime,"
                    + " and in a named module \"requires dev.tidemark.runtime\"");
        }
    }

    /** Gradle compiles a module again only when something that is not private changes in those it depends on. */
    void checkInherited(Attributes time) {
        TypeElement owner = TimeMembers.ownerOf(time);
        if (!report.failed()
                && time.element().getKind().isField()
                && time.element().getModifiers().contains(Modifier.PRIVATE)
                && !TimeMembers.isAlsoOnGetter(time)
                && !compilation.hasSourceOf(owner)
                && !isInOutput(owner)) {
            report.add(
                    time,
                    new Finding(
                            Diagnostic.Kind.WARNING,
                            "",
                            -1,
                            "@EventTime is on a private field of " + owner.getSimpleName()
                                    + ", in another module, so Gradle"
                                    + " sees no change to it and keeps stale generated code; annotate the getter instead"));
        }
    }

    /** In an incremental build, the classes of this module that have not changed are class files too. */
    private boolean isInOutput(TypeElement type) {
        String file =
                environment.getElementUtils().getBinaryName(type).toString().replace('.', '/') + ".class";
        String module = TypeKey.of(type, environment.getElementUtils()).module();
        try (InputStream in = environment
                .getFiler()
                .getResource(StandardLocation.CLASS_OUTPUT, module.isEmpty() ? "" : module + "/", file)
                .openInputStream()) {
            return in.read() >= 0;
        } catch (IOException | IllegalArgumentException e) {
            return false;
        }
    }
}
