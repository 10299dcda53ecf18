#!/usr/bin/env bash
# SIPp as an outside witness: the main job, a private call, a group call and a roster subscription.
# Debian packages: sip-tester iproute2
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
bash .ci/sipp/story.sh "$work"
