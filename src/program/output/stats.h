#ifndef ABELRUN_STATS_H
#define ABELRUN_STATS_H

#include "program/output/ends.h"
#include "program/output/tally.h"
#include "program/output/writer.h"
#include "program/support/request.h"

/* The JSON of --stats. It leaves out the engine and the threads, which change no result. The last
 * two may be NULL. */
void write_stats(struct writer *writer, const struct request *request, const struct tally *tally,
                 const struct tally *control, const struct ends *ends);

/* "2-6,171" or "all", for a search by period; "..." stands for the ranges after the first `most`.
 */
void write_periods(struct writer *writer, const struct request *request, size_t most);

#endif
