#!/usr/bin/env bash
# Kills servers at random moments during edits, and checks that no confirmed edit is ever lost.
# Usage: soak-kill.sh [KILLS]
set -euo pipefail
cd "$(dirname "$0")/.."

kills_per_world=5 # as in the test
worlds=$(((${1:-50} + kills_per_world - 1) / kills_per_world))
seed=${SOAK_SEED:-$RANDOM}
program=build/tests/integration/test_crashes

make server build/bin/farfield-bot "$program"
echo "Killing $((worlds * kills_per_world)) servers, with SOAK_SEED=$seed"
SOAK_WORLDS=$worlds SOAK_SEED=$seed \
    CK_RUN_CASE=every_confirmed_edit_survives_and_no_fill_is_left_half_done "$program"
