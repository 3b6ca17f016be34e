/* Warnings about input that is valid but probably not what its owner meant. */
#ifndef ABELRUN_ADVICE_H
#define ABELRUN_ADVICE_H

#include "library/common/mistakes.h"
#include "program/input/bytes/source.h"

struct advice {
    void *names_seen; /* over all files */
    size_t names_checked;
    struct letter_sample letters;
    bool is_dna;
    struct {
        bool said_unnamed, said_twice, said_header_like;
    } file;
};

void advice_init(struct advice *advice, const struct alphabet *alphabet);
void advice_free(struct advice *advice);

/* The name is in the input's place. */
void advise_on_name(struct advice *advice, struct input *input, bool is_made_up, bool is_fasta);
void advise_at_end_of_file(struct advice *advice, struct input *input);

#endif
