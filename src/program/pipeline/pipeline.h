/* From records to consumers: the loop that reads, searches and writes. */
#ifndef ABELRUN_PIPELINE_H
#define ABELRUN_PIPELINE_H

#include "program/input/record_stream.h"
#include "program/input/regions.h"
#include "program/output/consumer.h"
#include "program/support/request.h"

struct hts_tpool;

struct pipeline_options {
    const struct request *request;
    const consumer_list *consumers;
    struct regions *regions; /* may be NULL */
    struct hts_tpool *pool;  /* may be NULL */
    size_t batch_size;       /* 0 is the default */
    /* Called now and then with the record at hand and the letters read so far; may be NULL. */
    void (*on_progress)(void *context, const char *name, uint64_t letters);
    void *context;
};

struct pipeline;

/* NULL if out of memory. */
struct pipeline *pipeline_new(const struct pipeline_options *options,
                              struct diagnostics *diagnostics);
/* Takes all the records of a stream. Their last results may wait for the next stream. */
void pipeline_run(struct pipeline *pipeline, struct record_stream *stream);
/* How many letters have been read. */
uint64_t pipeline_letters(const struct pipeline *pipeline);
/* Gets everything that is settled to the consumers. It may be called while a stream waits. */
void pipeline_drain(struct pipeline *pipeline);
/* The same for the records that have ended, as the last call after a fault in the input. */
void pipeline_salvage(struct pipeline *pipeline);
void pipeline_free(struct pipeline *pipeline);

#endif
