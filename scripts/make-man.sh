#!/usr/bin/env bash
# Prints a program's manual page, made from its --help and that of its subcommands.
# Usage: make-man.sh PROGRAM
set -euo pipefail

program=$1
name=$(basename "$program")
subcommands=()
case $name in
farfield) summary="play in a shared voxel world with a far view" ;;
farfield-bot) summary="play Farfield from a script" ;;
farfield-create) summary="make a Farfield world of real elevation or of a Minecraft world" ;;
farfield-server) summary="serve a Farfield world" subcommands=(ctl) ;;
farfield-save)
    summary="inspect, copy, draw, mend and change Farfield worlds"
    mapfile -t subcommands < <("$program" --help | awk '/^  [a-z]/ { print $1 }')
    ;;
esac

# Prints one --help as roff. A subcommand's stays within its own subsection.
convert() {
    # With this HOME, paths read as anybody's rather than the builder's.
    env -u XDG_CONFIG_HOME -u XDG_DATA_HOME -u XDG_STATE_HOME HOME=/HOME "$program" "$@" --help |
        sed -e 's|/HOME/|~/|g; s/\\/\\e/g; s/-/\\-/g; s/~/\\(ti/g' -e "s/^[.']/\\\\\\&&/" |
        awk -v nested=$# '
            sub(/^Usage: /, "") {
                print (nested ? ".PP" : ".SH SYNOPSIS") "\n\\fB" $0 "\\fR"
                print nested ? ".PP" : ".SH DESCRIPTION"
                next
            }
            /^[A-Z][a-z]+( \(.*\))?:$/ {
                print nested ? ".PP" : ".SH " toupper(substr($1, 1, match($1 ":", ":") - 1))
                if (match($0, /\(.*\)/)) print "Rank: " substr($0, RSTART + 1, RLENGTH - 2) "."
                next
            }
            /^   / { sub(/^ +/, ""); print; next }
            sub(/^  /, "") {
                split_at = match($0, /  +/) ? RSTART : length + 1
                print ".TP\n\\fB" substr($0, 1, split_at - 1) "\\fR"
                if (split_at <= length) print substr($0, RSTART + RLENGTH)
                next
            }
            /^$/ { paragraph = 1; next }
            { print (paragraph ? ".PP\n" : "") $0; paragraph = 0 }'
}

read -r _ version < <("$program" --version)
printf '.TH %s 6 %s "Farfield %s"\n' "${name^^}" \
    "$(date -u +%F -d "@${SOURCE_DATE_EPOCH:-$(date +%s)}")" "$version"
printf '.nh\n.ad l\n.SH NAME\n%s \\- %s\n' "$name" "$summary"
convert
for subcommand in "${subcommands[@]}"; do
    printf '.SH "THE %s COMMAND"\n' "${subcommand^^}"
    convert "$subcommand"
done
printf '.SH "EXIT STATUS"\n0 on success, 1 on failure, 2 on bad usage.\n.SH "SEE ALSO"\n'
for other in farfield farfield-server farfield-save farfield-create farfield-bot; do
    [[ $other == "$name" ]] || printf '.BR %s (6),\n' "$other"
done
echo "and the manual in share/doc/farfield, under the prefix of the installation."
