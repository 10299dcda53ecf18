#!/usr/bin/env bash
# SIPp as an outside witness: the main job, a private call, a group call and a roster subscription.
# Debian packages: sip-tester
set -euo pipefail
source .ci/sipp/story.sh
