#!/usr/bin/env bash
# run/callsign on a fresh clone: it builds once though started twice at once, and again only when a source changes.
# Then the demo, as a newcomer runs it.
set -euo pipefail
source .ci/servers.sh

git clone -q "file://$PWD" "$work/a clone"
cd "$work"
callsign="a clone/run/callsign"

# expect_builds N LOG...
expect_builds() {
  [[ $(cat "${@:2}" | grep -c '^Building') == "$1" ]] || { cat "${@:2}" >&2; echo "Expected $1 build(s)" >&2; return 1; }
}

"$callsign" --version >first 2>&1 &
"$callsign" --version >second 2>&1 || { cat second >&2; exit 1; }
wait $! || { cat first >&2; exit 1; }
expect_builds 1 first second

"$callsign" check "a clone/run/example" >fresh 2>&1
expect_builds 0 fresh

# A lock that a killed build left behind must not stop the next one.
ln -s "$(sh -c 'echo $$')" "a clone/target/run/lock"
echo '# edited' >>"a clone/run/example/site.yaml"
"$callsign" init home >stale 2>&1
expect_builds 1 stale
grep -q '# edited' home/site.yaml

"$callsign" demo | tee story
grep -q '^All went as told' story
