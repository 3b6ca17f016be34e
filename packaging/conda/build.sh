#!/bin/bash
set -euo pipefail
make -j "$CPU_COUNT" install prefix="$PREFIX" ISAL=yes ICONV_LIBS=-liconv
