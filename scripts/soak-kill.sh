#!/usr/bin/env bash
# Kills the server, farfield-save and farfield-create with SIGKILL while they edit and import. After
# each kill, all that was confirmed must be in the save, and any other operation whole or absent.
# Usage: soak-kill.sh [KILLS]
# SOAK_SEED repeats a run's operations, though not its timing.
set -euo pipefail
cd "$(dirname "$0")/.."

kills=${1:-1000}
seed=${SOAK_SEED:-$RANDOM}
program=build/tests/integration/test_crashes
log=$(mktemp)
trap 'rm -f "$log"' EXIT

make server build/bin/farfield-bot "$program"
echo "$kills kills, with SOAK_SEED=$seed"
status=0
SECONDS=0
SOAK_KILLS=$kills SOAK_SEED=$seed SOAK_LOG=$log \
    CK_RUN_CASE=all_that_was_confirmed_survives_and_nothing_is_left_half_done "$program" || status=$?

# The log has a line for each kill that the save came through.
awk -F '\t' '
    function row(name, of) {
        printf "%-24s %6d %14d %13d %9d\n", name, count[of], count[of] - fell[of, "between"],
            fell[of, "nothing"], fell[of, "all"]
    }
    !count[$1]++ { names[++kinds] = $1 }
    { fell[$1, $2]++; count[""]++; fell["", $2]++ }
    END {
        printf "%-24s %6s %14s %13s %9s\n", "Aimed at", "kills", "mid-operation", "left nothing", "left all"
        for (i = 1; i <= kinds; i++)
            row(names[i], names[i])
        row("total", "")
    }' "$log"
echo "Mid-operation: one had been asked for and not answered. It then left nothing, or all of itself."
if ((status == 0)); then
    echo "Nothing confirmed was lost, in $SECONDS s"
else
    echo "FAILED: the table has only the kills that were passed" >&2
fi
exit "$status"
