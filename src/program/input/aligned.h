/* --aligned and measure: where each read lies, kept from when it is read until its results come. */
#ifndef ABELRUN_ALIGNED_H
#define ABELRUN_ALIGNED_H

#include "program/input/reference.h"
#include "program/input/regions.h"
#include "program/support/request.h"

#define HAPLOTYPE_SIZE 32
/* Bases. A locus in a clip, or the other side of a split read, lies at most so far from an
 * alignment. */
#define CLIP_REACH 5000
#define NO_GROUP (-1)

struct alignment {
    struct alignment *next; /* in the queue */
    size_t sequence;        /* of the reference */
    uint64_t position;
    bool is_reverse, is_supplementary;
    uint8_t mate;         /* 1 or 2 in a pair, and otherwise 0 */
    int32_t group;        /* its index among the header's */
    uint64_t read_length; /* with its hard clips */
    char haplotype[HAPLOTYPE_SIZE];
    uint64_t phase_set; /* its PS tag, or a hash of that; 0 without one */
    const char *sample; /* of its read group, or NULL */
    const char *name;   /* in the same allocation */
    size_t operations;
    uint32_t cigar[];
};

/* SAM has a star for a read without a name. A mate's number may follow that. */
static inline bool has_name(const struct alignment *alignment)
{
    return alignment->name[0] != '*' ||
           strlen(alignment->name) > (alignment->mate ? strlen("*/1") : 1);
}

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
    char *id, *sample; /* the sample is NULL if the header names none */
};

/* Starts zeroed but for its first fields, and outlasts the file. */
struct aligned {
    const struct request *request;
    struct regions *regions; /* may be NULL */

    sam_hdr_t *header; /* while the file is open */
    ARRAY(struct reference_sequence) sequences;
    ARRAY(struct read_group) groups; /* by their ids */
    const char *only_sample;         /* if all groups have the same one */
    struct reference reference;      /* open if there is one */
    struct alignment *first, *last;  /* one for each record of the stream that has not ended yet */

    /* The last read of the file, for the check of their order. */
    uint32_t last_sequence;
    int64_t last_position;
    bool has_reads, has_aligned_reads;
};

/* How many bases a clip of so many letters could reach over. Errors and deletions let it reach
 * further than it is long. */
static inline int64_t clip_reach(uint64_t letters)
{
    return (int64_t)LESSER(letters + letters / 8 + CLIP_REACH / 5, CLIP_REACH);
}

/* A clip may hold a repeat, or its other side, so an alignment matters for all that it could reach.
 * It does on both sides, since it may show that another alignment laid the clip's letters wrongly.
 */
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
