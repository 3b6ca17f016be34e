/* --aligned: where each read lies, kept from when it is read until its results come. */
#ifndef ABELRUN_ALIGNED_H
#define ABELRUN_ALIGNED_H

#include "program/input/regions.h"

#define HAPLOTYPE_SIZE 32

struct alignment {
    struct alignment *next; /* in the queue */
    size_t sequence;        /* of the reference */
    uint64_t position;
    bool is_reverse, is_supplementary;
    char haplotype[HAPLOTYPE_SIZE];
    const char *name; /* in the same allocation */
    size_t operations;
    uint32_t cigar[];
};

struct reference_sequence {
    char *name;
    uint64_t length;
    const interval_list *regions; /* NULL if all is wanted */
};

/* Starts zeroed but for its regions, and outlasts the file. */
struct aligned {
    struct regions *regions; /* may be NULL */
    ARRAY(struct reference_sequence) sequences;
    struct alignment *first, *last; /* one for each record of the stream that has not ended yet */

    /* The last read of the file, for the check of their order. */
    uint32_t last_sequence;
    int64_t last_position;
    bool has_reads, has_aligned_reads;
};

struct alignment_file;

/* Takes the header's sequences, and checks the regions against them. */
bool aligned_begin(struct aligned *aligned, const struct alignment_file *file);
/* Checks the order of the file's current read, and says whether it is to be searched. */
bool aligned_selects(struct aligned *aligned, struct alignment_file *file);
bool aligned_push(struct aligned *aligned, const struct alignment_file *file, const char *name);
/* False if out of memory. */
bool aligned_push_copy(struct aligned *aligned, const struct alignment *read);
/* At the end of the file. */
void aligned_end(const struct aligned *aligned, const struct alignment_file *file);
/* The oldest, for the caller to free. */
struct alignment *aligned_pop(struct aligned *aligned);
void aligned_release(struct aligned *aligned);

#endif
