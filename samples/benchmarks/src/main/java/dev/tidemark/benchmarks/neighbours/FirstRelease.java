package dev.tidemark.benchmarks.neighbours;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tidemark.pipeline.Pipeline;
import java.io.File;
import java.io.IOException;
import java.util.function.DoubleSupplier;

/**
 * Release 0.1.0, built from git.
 *
 * @param classPath its runtime, and the strategy that its processor writes for a tick; empty if the build failed
 */
record FirstRelease(String classPath) {
    private static final String CLASS_PATH = "java.class.path";

    /** Runs the script that builds it, which lies in the folder of the benchmarks. */
    static FirstRelease build() {
        try {
            Process script = new ProcessBuilder("bash", "first-release.sh")
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            String printed = new String(script.getInputStream().readAllBytes(), UTF_8).strip();
            if (script.onExit().join().exitValue() == 0) {
                return new FirstRelease(printed);
            }
        } catch (IOException e) {
            System.err.println(e.getMessage());
        }
        System.err.println("Release 0.1.0 is left out, since first-release.sh could not build it.");
        return new FirstRelease("");
    }

    /** Returns whether this JVM has loaded the release's runtime. */
    static boolean isRunning() {
        return Pipeline.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .getPath()
                .endsWith("-0.1.0.jar");
    }

    /** Takes a measurement whose JVMs find the release first on their class path. Returns NaN if there is no release. */
    double measure(DoubleSupplier measurement) {
        if (classPath.isEmpty()) {
            return Double.NaN;
        }
        // JMH gives each JVM that it starts the class path in this property.
        String today = System.getProperty(CLASS_PATH);
        System.setProperty(CLASS_PATH, classPath + File.pathSeparator + today);
        try {
            return measurement.getAsDouble();
        } finally {
            System.setProperty(CLASS_PATH, today);
        }
    }
}
