/* A tabix index beside a compressed output: .tbi, or .csi where the coordinates need it. */
#ifndef ABELRUN_TABIX_H
#define ABELRUN_TABIX_H

#include "program/output/format.h"

struct tabix;

/* A consumer that notes how far coordinates go. NULL if out of memory. */
struct tabix *tabix_new(const struct format *format, struct diagnostics *diagnostics);
/* Indexes a closed file that is not yet published. */
bool tabix_build(struct tabix *tabix, const struct target_file *data);
/* To be published with the others. */
struct target_file *tabix_file(struct tabix *tabix);

#endif
