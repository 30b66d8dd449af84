#!/usr/bin/env bash
# Prints the C source of the table that client/assets/assets.c searches.
# Usage: embed.sh [NAME=]FILE...
set -euo pipefail

echo '#include "client/assets/assets.h"'
rows=""
index=0
for argument in "$@"; do
    file=${argument#*=}
    printf '__asm__(".pushsection .rodata\\nasset_%d: .incbin \\"%s\\"\\n.byte 0\\n.popsection");\n' \
        "$index" "$file"
    echo "extern const uint8_t asset_${index}[] __attribute__((visibility(\"hidden\")));"
    rows+="{\"${argument%%=*}\", {asset_$index, $(stat -Lc %s "$file")}},"
    index=$((index + 1))
done
echo "const Asset asset_table[] = {$rows {0}};"
