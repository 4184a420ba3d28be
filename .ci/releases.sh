# The releases, and how to build one from git. A script sources this at the top of the repository, and sets "built" to
# the folder for the builds.

# One line for each release: version, commit, and the modules with an API.
releases=(
  "0.1.0 5fd74ba annotations runtime/core runtime/flink runtime/kafka-streams"
  "0.2.0 a24289f annotations runtime/core runtime/flink runtime/kafka runtime/kafka-streams"
)

fail() {
  echo "$*" >&2
  exit 1
}

# Prints the jars of these modules in a checkout, as a class path.
jars() {
  local checkout=$1 version module found=()
  version=$(sed -n 's,^  <version>\(.*\)</version>,\1,p' "$checkout/pom.xml")
  for module in "${@:2}"; do
    found+=("$checkout/$module"/target/tidemark-*-"$version".jar)
    [ -f "${found[-1]}" ] || fail "$module has no jar of version $version; run mvn package first"
  done
  (IFS=:; echo "${found[*]}")
}

build_release() {
  local commit=$1 modules=$2
  [ -f "$built/$commit/complete" ] && return
  git cat-file -e "$commit^{commit}" 2>/dev/null ||
    fail "The released commit $commit is not in this clone. If it is shallow, run: git fetch --unshallow"
  rm -rf "${built:?}/$commit"
  mkdir -p "$built/$commit"
  git archive "$commit" | tar -x -C "$built/$commit"
  (cd "$built/$commit" && mvn -B -q package -Dmaven.test.skip -Dlint.main=-g -pl "processor,${modules// /,}" -am)
  touch "$built/$commit/complete"
}
