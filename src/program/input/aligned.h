/* --aligned and measure: where each read lies, kept from when it is read until its results come. */
#ifndef ABELRUN_ALIGNED_H
#define ABELRUN_ALIGNED_H

#include "program/input/reference.h"
#include "program/input/regions.h"
#include "program/support/request.h"

#define HAPLOTYPE_SIZE 32
/* Bases. The two sides of a read that was split at a repeat lie at most so far apart. */
#define SPLIT_REACH 1000

struct alignment {
    struct alignment *next; /* in the queue */
    size_t sequence;        /* of the reference */
    uint64_t position;
    bool is_reverse, is_supplementary;
    char haplotype[HAPLOTYPE_SIZE];
    const char *sample; /* of its read group, or NULL */
    const char *name;   /* in the same allocation */
    size_t operations;
    uint32_t cigar[];
};

struct reference_sequence {
    char *name;
    uint64_t length;
    const interval_list *regions; /* NULL if all is wanted */
    bool is_in_reference, is_circular;
};

/* Where an alignment must stop. On a circle it may run on past the end. */
static inline uint64_t alignment_limit(const struct reference_sequence *sequence)
{
    return sequence->is_circular ? UINT64_MAX : sequence->length;
}

struct read_group {
    char *id, *sample;
};

/* Starts zeroed but for its first fields, and outlasts the file. */
struct aligned {
    const struct request *request;
    struct regions *regions; /* may be NULL */

    sam_hdr_t *header; /* while the file is open */
    ARRAY(struct reference_sequence) sequences;
    ARRAY(struct read_group) groups; /* those with a sample, by their ids */
    struct reference reference;      /* open if there is one */
    struct alignment *first, *last;  /* one for each record of the stream that has not ended yet */

    /* The last read of the file, for the check of their order. */
    uint32_t last_sequence;
    int64_t last_position;
    bool has_reads, has_aligned_reads;
};

/* A clip may hold a repeat, or its other side, so an alignment matters for so far beyond it. */
struct interval reach_of(const uint32_t *cigar, size_t operations, struct interval span);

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
