#!/usr/bin/env bash
# The real process is killed 20 times under load, and loses nothing that it acknowledged.
set -euo pipefail

mvn -B -q -Dquick -pl run/itest -am verify -Dtest=None -Dit.test=KillIT -Dkills=20
