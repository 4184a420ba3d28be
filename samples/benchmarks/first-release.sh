#!/usr/bin/env bash
# Builds release 0.1.0 from git, once, and compiles the benchmarks' event with its processor.
# Prints the class path that makes a benchmark run on that release.
set -euo pipefail
cd "$(dirname "$0")/../.."

built=$PWD/samples/benchmarks/target/releases
source .ci/releases.sh

read -r _ commit _ <<<"${releases[0]}"
build_release "$commit" "annotations runtime/core" >&2
libraries=$(jars "$built/$commit" annotations runtime/core)
processor=$(jars "$built/$commit" processor)
javac -d "$built/tick" -cp "$libraries" -processorpath "$processor" \
  samples/benchmarks/src/main/java/dev/tidemark/benchmarks/Tick.java >&2
echo "$built/tick:$libraries"
