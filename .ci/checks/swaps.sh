#!/usr/bin/env bash
# After 1,000 policy swaps, the old class loaders have been collected and the thread count is flat.
set -euo pipefail

mvn -B -q -Dquick -pl run/itest -am verify -Dtest=None -Dit.test=ThousandSwapsSoak
