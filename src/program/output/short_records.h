/* Warns if most records are too short for two copies of a given motif. */
#ifndef ABELRUN_SHORT_RECORDS_H
#define ABELRUN_SHORT_RECORDS_H

#include "program/output/consumer.h"
#include "program/support/diagnostics.h"

/* NULL if out of memory. */
struct consumer *short_records_new(uint64_t period, struct diagnostics *diagnostics);

#endif
