#!/bin/bash
set -euo pipefail
make -j "$CPU_COUNT" install prefix="$PREFIX" ISAL=yes ZSTD=yes XZ=yes BZIP2=yes
