# Sourced by the launchers in this directory, after they have set $root to the checkout.

# These silence the JVM's warnings about the libraries' use of native code and JDK internals.
quiet_flags=(
  --enable-native-access=ALL-UNNAMED
  --sun-misc-unsafe-memory-access=allow
  --add-opens=java.base/java.lang=ALL-UNNAMED
  --add-opens=java.base/java.lang.reflect=ALL-UNNAMED
  --add-opens=java.base/jdk.internal.misc=ALL-UNNAMED
  --add-exports=java.base/jdk.internal.ref=ALL-UNNAMED
  --add-exports=java.base/sun.nio.ch=ALL-UNNAMED
)

default_flags=

fail() {
  printf '%s: %s\n' "${0##*/}" "$1" >&2
  exit 1
}

# Reads the release file, which is much quicker than starting each candidate.
is_jdk_25() {
  [[ -x $1/bin/java && -x $1/bin/javac && -r $1/release ]] || return 1
  local version
  version=$(sed -n 's/^JAVA_VERSION="\([0-9]*\).*/\1/p' "$1/release")
  ((${version:-0} >= 25))
}

# Sets $jdk to the home of a JDK 25 or later.
find_jdk() {
  local on_path
  on_path=$(readlink -f "$(command -v java)" 2>/dev/null) || true
  for jdk in "${JAVA_HOME:-}" "${on_path%/bin/java}" \
    /usr/lib/jvm/* /usr/lib64/jvm/* /usr/java/* /opt/java/* /opt/*jdk* \
    {,"${HOME:-}"}/Library/Java/JavaVirtualMachines/*/Contents/Home \
    {/opt/homebrew,/usr/local}/opt/openjdk*/libexec/openjdk.jdk/Contents/Home \
    "${SDKMAN_DIR:-${HOME:-}/.sdkman}"/candidates/java/* "${HOME:-}"/.jdks/*; do
    if [[ -n $jdk ]] && is_jdk_25 "$jdk"; then
      return
    fi
  done
  fail "found no JDK 25 or later; install one, or point JAVA_HOME at it"
}

# Whether the jar $2 of the module $1 is missing or older than its sources. Directories count, to notice deletions.
is_stale() {
  [[ -f $2 ]] || return 0
  local pom module sources=("$root/pom.xml")
  for pom in "$root"/*/pom.xml; do
    module=${pom%/pom.xml}
    # No other module depends on cli or perf.
    if [[ $module == "$root/$1" || ($module != "$root/cli" && $module != "$root/perf") ]]; then
      sources+=("$pom" "$module/src/main")
    fi
  done
  [[ -n $(find "${sources[@]}" -newer "$2" -print -quit 2>/dev/null) ]]
}

build() {
  command -v mvn >/dev/null || fail "building ${2#"$root"/} needs Maven, and mvn is not on the PATH"
  if [[ -t 2 ]]; then
    echo "Building ${2#"$root"/} ..." >&2
  fi
  local output
  if ! output=$(cd "$root" && JAVA_HOME=$jdk mvn -B -q -DskipTests -Dlint.skip -pl "$1" -am package 2>&1 </dev/null); then
    printf '%s\n' "$output" >&2
    fail "the build failed"
  fi
  # Maven may leave an unchanged jar alone, or date it by its contents.
  touch "$2"
}

# launch MODULE JAR [ARGUMENT]...: becomes the JVM. JAVA_OPTS comes after $default_flags, and so overrides them.
launch() {
  local module=$1 jar=$root/$1/target/$2
  shift 2
  find_jdk
  if is_stale "$module" "$jar"; then
    build "$module" "$jar"
  fi
  set -f
  # shellcheck disable=SC2086 # Both hold several words.
  exec "$jdk/bin/java" "${quiet_flags[@]}" $default_flags ${JAVA_OPTS:-} -jar "$jar" "$@"
}
