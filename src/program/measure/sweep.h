/* measure's main loop. */
#ifndef ABELRUN_SWEEP_H
#define ABELRUN_SWEEP_H

#include "program/measure/cohort.h"
#include "program/output/consumer.h"

struct sweep_options {
    struct cohort_options files;
    const consumer_list *consumers;
    size_t batch_size; /* in letters; 0 is the default */
    /* Called now and then with the bytes and the letters read so far; may be NULL. */
    void (*on_progress)(void *context, uint64_t bytes, const char *name, uint64_t letters);
    void *context;
};

/* Measures the request's catalogues in its files. Returns how many letters it read. */
uint64_t sweep(const struct sweep_options *options, struct diagnostics *diagnostics);

#endif
