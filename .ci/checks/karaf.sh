#!/usr/bin/env bash
# Plays the SIPp story, the main job first, against stock Apache Karaf set up as docs/operating.md says.
# Debian packages: sip-tester
set -euo pipefail

version=4.4.10
download=$PWD/target/karaf
mvn -B -q -N -f cnf dependency:copy -Dartifact="org.apache.karaf:apache-karaf:$version:tar.gz" -DoutputDirectory="$download"

serve() {
  local etc=$work/apache-karaf-$version/etc recipe
  export CALLSIGN=$PWD/run/distribution/target/callsign SITE=$1
  recipe=$(sed -n '/^cd apache-karaf/,/^bin\/karaf/p' docs/operating.md)
  tar -xzf "$download/apache-karaf-$version.tar.gz" -C "$work"

  # For the check alone: no SSH or JMX on their fixed ports, and no downloads.
  sed -i -E '/^ +(ssh|management)\/[0-9]/d' "$etc/org.apache.karaf.features.cfg"
  echo org.ops4j.pax.url.mvn.offline=true >>"$etc/org.ops4j.pax.url.mvn.cfg"

  # Karaf stops at the end of its input, so the commands come through a pipe that stays open.
  mkfifo "$work/commands"
  exec <>"$work/commands"
  grep '^feature:' docs/operating.md >"$work/commands"

  cd "$work"
  export KARAF_EXEC=exec EXTRA_JAVA_OPTS='-XX:TieredStopAtLevel=1 -Dkaraf.log.console=INFO'
  exec bash -euc "${recipe/$'\n'bin\/karaf/$'\n'exec bin/karaf}"
}

source .ci/sipp/story.sh
if grep -E 'ERROR|Exception' "$work/server.log"; then
  exit 1
fi

# Configuration Admin must not have written the site's sections, which hold secrets.
if find "$work/apache-karaf-$version" -name '*.cfg' -o -name '*.config' | grep 'org.callsign'; then
  exit 1
fi

# The feature has every shipped bundle that Karaf lacks, even those that the story does not use.
diff <(grep -oP '(?<=/bundle/)[^<]+' "$install/karaf/features.xml" | sort) \
  <(find "$install/bundle" -name '*.jar' -printf '%f\n' | grep -vE 'pax-logging|configadmin|org.osgi.util' | sort)
