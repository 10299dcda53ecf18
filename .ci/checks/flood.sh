#!/usr/bin/env bash
# With a heap of 256 MB, the server goes on serving through a flood of oversized, nested and unauthenticated requests.
set -euo pipefail

mvn -B -q -Dquick -pl run/itest -am verify -Dtest=None -Dit.test=FloodCheck
