/* To say which allele a read has costs one bit. A tag says it for almost nothing, but a wrong tag
 * then costs more. Each phase set has its tags one way round, or the other, or ignored, whichever
 * is cheapest. So tags of different sets are never pooled, and tags that the letters deny do no
 * harm. */
#include "program/genotype/witnesses.h"

#include <math.h>

/* Bits, for one wrong tag in twenty. */
#define RIGHT_TAG_BITS 0.07
#define WRONG_TAG_BITS 4.3
/* Bits, to say which way round a set's tags are; and to say that they are no use, which is rare. */
#define PHASE_BITS 1.0
#define NO_PHASE_BITS 6.0

enum reading {
    AS_TAGGED,
    SWAPPED,
    IGNORED,
    READINGS
};

struct phase_set {
    const struct measured_read *first;
    double bits[READINGS];
    enum reading best;
};

static int compare_witnesses(const void *left, const void *right)
{
    const struct witness *one = left, *other = right;
    const struct letters own = one->letters, others = other->letters;
    if (is_whole(one->read) != is_whole(other->read))
        return is_whole(other->read) - is_whole(one->read);
    if (own.count != others.count || !own.text != !others.text)
        return own.count != others.count ? COMPARE(own.count, others.count)
                                         : !own.text - !others.text;
    const int by_letters = own.text == others.text ? 0 : memcmp(own.text, others.text, own.count);
    return by_letters ? by_letters : COMPARE(one->read, other->read);
}

/* Some tools write 0 for a read that they could not phase. */
static bool has_tag(const struct measured_read *read)
{
    return strcmp(read->haplotype, ".") != 0 && strcmp(read->haplotype, "0") != 0;
}

static bool find_phase_set(struct witnesses *witnesses, struct witness *witness)
{
    const struct measured_read *read = witness->read;
    size_t index = 1;
    while (index < witnesses->sets.count &&
           (witnesses->sets.items[index].first->phase_set != read->phase_set ||
            witnesses->sets.items[index].first->file != read->file))
        index++;
    if (index == witnesses->sets.count && !ARRAY_PUSH(&witnesses->sets, (struct phase_set){read}))
        return false;
    witness->phase_set = index;
    witness->tag = strcmp(read->haplotype, witnesses->sets.items[index].first->haplotype) != 0;
    return true;
}

bool witnesses_set(struct witnesses *witnesses, const struct measured_read *const *reads,
                   size_t count)
{
    witnesses->all.count = witnesses->sets.count = witnesses->whole_count = 0;
    if (!ARRAY_RESERVE(&witnesses->all, count + 1) || !ARRAY_RESERVE(&witnesses->words, count) ||
        !ARRAY_PUSH(&witnesses->sets, (struct phase_set){0}))
        return false;
    for (size_t i = 0; i < count; i++) {
        const struct measured_read *read = reads[i];
        if (read->is_spare_mate || !(read->has_left || read->has_right))
            continue;
        struct witness *added = &witnesses->all.items[witnesses->all.count++];
        *added = (struct witness){read, {read->parsed->letters, read->parsed->length}};
        witnesses->whole_count += is_whole(read);
        if (is_whole(read) && has_tag(read) && !find_phase_set(witnesses, added))
            return false;
    }
    qsort(witnesses->all.items, witnesses->all.count, sizeof(struct witness), compare_witnesses);
    witnesses->whole = witnesses->all.items;
    witnesses->bounds = witnesses->whole + witnesses->whole_count;
    witnesses->bound_count = witnesses->all.count - witnesses->whole_count;
    return true;
}

static double bits_on_side(const struct witness *witness, enum reading reading, bool side)
{
    const bool agrees = (witness->tag == side) == (reading == AS_TAGGED);
    return witness->bits[side] + (reading == IGNORED ? 1
                                  : agrees           ? RIGHT_TAG_BITS
                                                     : WRONG_TAG_BITS);
}

static bool cheaper_side(const struct witness *witness, enum reading reading)
{
    return bits_on_side(witness, reading, 1) < bits_on_side(witness, reading, 0);
}

static double bits_on_either(const struct witness *witness, enum reading reading, bool overlaps)
{
    const double one = bits_on_side(witness, reading, 0), other = bits_on_side(witness, reading, 1);
    return LESSER(one, other) - (overlaps ? log2(1 + exp2(-fabs(one - other))) : 0);
}

double share_reads(struct witnesses *witnesses, size_t least, bool overlaps)
{
    struct phase_set *sets = witnesses->sets.items;
    struct witness *const end = witnesses->whole + witnesses->whole_count;
    for (size_t i = 0; i < witnesses->sets.count; i++)
        sets[i] = (struct phase_set){
            sets[i].first, {PHASE_BITS, PHASE_BITS, i ? NO_PHASE_BITS : 0}, IGNORED};
    for (const struct witness *each = witnesses->whole; each < end; each++)
        for (enum reading reading = each->phase_set ? 0 : IGNORED;
             reading < READINGS && !each->is_stray; reading++)
            sets[each->phase_set].bits[reading] += bits_on_either(each, reading, overlaps);
    double bits = sets->bits[IGNORED];
    for (struct phase_set *set = sets + 1; set < sets + witnesses->sets.count; set++) {
        for (enum reading reading = 0; reading < IGNORED; reading++)
            set->best = set->bits[reading] < set->bits[set->best] ? reading : set->best;
        bits += set->bits[set->best];
    }
    size_t counts[2] = {0, 0};
    for (struct witness *each = witnesses->whole; each < end; each++)
        counts[each->side = cheaper_side(each, sets[each->phase_set].best)] += !each->is_stray;
    return LESSER(counts[0], counts[1]) < least ? INFINITY : bits;
}

void witnesses_release(struct witnesses *witnesses)
{
    free(witnesses->all.items);
    free(witnesses->sets.items);
    free(witnesses->words.items);
}
