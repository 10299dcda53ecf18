#!/usr/bin/env bash
# Every benchmark runs, at its smallest, and finds every answer correct. The figures mean nothing at this size.
# Debian packages: kamailio kamailio-presence-modules kamailio-sqlite-modules sqlite3
set -euo pipefail

JAVA_OPTS=-XX:TieredStopAtLevel=1 run/distribution/target/callsign/bin/callsign bench \
  affiliation,calls,groups,scale,overload,swap,fanout,peer,soak --kamailio --users 400 --seconds 1 --soak-seconds 10
