/* Warnings about input that is valid but probably not what its owner meant. */
#ifndef ABELRUN_ADVICE_H
#define ABELRUN_ADVICE_H

#include "library/common/alphabet.h"
#include "program/input/bytes/source.h"

struct advice {
    void *names_seen; /* over all files */
    size_t names_checked;
    struct weights inside, outside; /* letters other than N, by whether the alphabet has them */
    bool is_dna;
    struct {
        uint64_t inside, outside;
        bool said_unnamed, said_twice, said_header_like;
    } file;
};

void advice_init(struct advice *advice, const struct alphabet *alphabet);
void advice_free(struct advice *advice);

/* The name is in the input's place. */
void advise_on_name(struct advice *advice, struct input *input, bool is_made_up, bool is_fasta);
void advise_on_letters(struct advice *advice, const struct kernels *kernels, const uint8_t *letters,
                       size_t count);
void advise_at_end_of_file(struct advice *advice, struct input *input);

#endif
