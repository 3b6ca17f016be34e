/* The file of --library. */
#ifndef ABELRUN_MOTIF_LIBRARY_H
#define ABELRUN_MOTIF_LIBRARY_H

#include "library/common/settings.h"
#include "program/support/diagnostics.h"
#include "program/support/request.h"

/* Fills in the library from its path. The caller frees its texts. */
bool read_motif_library(struct motif_library *library, const struct settings *settings,
                        struct diagnostics *diagnostics);

#endif
