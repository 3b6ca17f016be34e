/* The bound is the letter that is aligned to the base after the locus. But an indel of whole copies
 * fits anywhere in a repeat, and aligners put it at the very end, or past that if errors or the
 * flank allow. So the indels just outside are looked at in turn. One counts as the repeat's if it
 * is made of copies, and if the letters between would mostly go on with the repeat. */
#include "program/measure/bounds.h"

/* Each so many letters of an indel make up for one letter between that does not fit. An aligner
 * seldom moves an indel past more such letters than the second number. */
#define LETTERS_PER_MISFIT 8
#define MOST_MISFITS 8
/* A repeat of another motif counts only if at most so many letters keep it from the locus. */
#define ADJACENT_MISFITS 2
/* A deletion may be this far, as one part in so many, from a number of copies. */
#define DELETION_SLACK 16

/* Letters that lie on the reference one to one, as one side sees them. */
struct block {
    struct outward letters, bases;
};

/* The indel before a block. */
struct indel {
    struct outward inserted;
    int64_t deleted; /* all of it, even if that starts in the locus */
};

struct walk {
    const struct mapped_read *read;
    enum side side;
    const struct known_locus *locus;
    struct allele_decoder *decoder;
    bool is_out_of_memory;
};

static struct block block_at(const struct walk *walk, size_t index)
{
    const struct read_map *map = &walk->read->map;
    const struct stretch *own =
        &map->stretches.items[walk->side == RIGHT ? index : map->stretches.count - 1 - index];
    return (struct block){
        facing(
            walk->side,
            in_whole_read(walk->read, (struct interval){own->in_read, own->in_read + own->length})),
        facing(walk->side, (struct interval){own->in_reference, own->in_reference + own->length})};
}

/* The index of the first block that ends past a base, or the count. */
static size_t block_past(const struct walk *walk, int64_t base)
{
    size_t low = 0, high = walk->read->map.stretches.count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (block_at(walk, middle).bases.to <= base)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* How many letters differ from those a period before. */
static int64_t count_misfits(const struct walk *walk, struct outward letters, int64_t period)
{
    const int64_t first = stored_letters(walk->read, walk->side).from;
    int64_t count = 0;
    for (int64_t at = letters.from; at < letters.to; at++)
        count += at - period < first || letter_at(walk->read, walk->side, at) !=
                                            letter_at(walk->read, walk->side, at - period);
    return count;
}

/* Are most of these letters copies of known motifs, or else of any? */
static bool is_of_copies(struct walk *walk, struct outward letters, bool may_be_other)
{
    const struct interval stored = as_stored(walk->read, walk->side, letters);
    const uint64_t length = interval_length(stored);
    struct allele allele = {0};
    walk->is_out_of_memory |=
        !abelrun_decode_allele(walk->decoder, (const char *)walk->read->letters + stored.start,
                               length, FIND_PARTS, &allele);
    uint64_t covered = 0;
    for (const struct allele_part *part = allele.parts; part < allele.parts + allele.part_count;
         part++)
        if (may_be_other || part->motif < allele.known_count)
            covered += part->end - part->start;
    return 2 * covered > length;
}

/* The fewest misfits at any period that an indel could be copies of; or NOWHERE. */
static int64_t fewest_misfits(const struct walk *walk, struct outward letters, int64_t change)
{
    int64_t least = NOWHERE;
    const int64_t size = labs(change);
    for (const char *motifs = walk->locus->motifs; *motifs;) {
        const int64_t period = (int64_t)take_motif_length(&motifs);
        const int64_t excess = LESSER(size % period, period - size % period);
        if (change >= FLANK ||
            (2 * size > period && (change > 0 || excess <= size / DELETION_SLACK))) {
            const int64_t misfits = count_misfits(walk, letters, period);
            least = LESSER(least, misfits);
        }
    }
    return least;
}

static bool belongs_to_repeat(struct walk *walk, struct outward between, struct indel indel)
{
    const int64_t change = indel.inserted.to - indel.inserted.from - indel.deleted,
                  size = labs(change), allowed = LESSER(size / LETTERS_PER_MISFIT, MOST_MISFITS);
    if (change >= FLANK) {
        const int64_t misfits = fewest_misfits(walk, between, change);
        return misfits <= allowed &&
               is_of_copies(walk, indel.inserted, misfits <= ADJACENT_MISFITS);
    }
    const int64_t misfits =
        fewest_misfits(walk, (struct outward){between.from, indel.inserted.to}, change);
    if (change < 0)
        return misfits <= allowed &&
               size <= (int64_t)interval_length(walk->locus->place) + size / DELETION_SLACK;
    /* One error makes two misfits, which is more than a short insertion allows. The decoder tells
     * that from a neighbour of the same period. */
    return misfits <= allowed ||
           (misfits <= size / 2 &&
            is_of_copies(walk, (struct outward){between.from, between.from + size}, false));
}

bool find_bound(const struct mapped_read *read, enum side side, const struct known_locus *locus,
                struct allele_decoder *decoder, struct bound *bound)
{
    struct walk walk = {read, side, locus, decoder};
    const int64_t end = facing(side, locus->place).to;
    const size_t count = read->map.stretches.count;
    size_t index = block_past(&walk, end);
    *bound = (struct bound){NOWHERE};
    if (index == count)
        return true;
    struct block block = block_at(&walk, index);
    const int64_t beyond = block.bases.from - end;
    int64_t at = block.letters.from - beyond;
    if (index == 0 && beyond >= 0) {
        if (beyond <= CLIP_REACH)
            *bound = (struct bound){at, true};
        return true;
    }
    /* A deletion reaches past the end. What it takes of the flank is the repeat's only if it slid
     * there. */
    if (beyond > 0) {
        const struct block before = block_at(&walk, index - 1);
        const struct indel indel = {{before.letters.to, block.letters.from},
                                    block.bases.from - before.bases.to};
        if (beyond > CLIP_REACH ||
            !belongs_to_repeat(&walk, (struct outward){indel.inserted.to, indel.inserted.to},
                               indel))
            at = block.letters.from;
    }
    for (int64_t from = GREATER(at, block.letters.from);
         ++index < count && block.bases.to - end <= CLIP_REACH;) {
        const struct block next = block_at(&walk, index);
        const struct indel indel = {{block.letters.to, next.letters.from},
                                    next.bases.from - block.bases.to};
        const int64_t shift = indel.inserted.to - indel.inserted.from - indel.deleted;
        if (shift && belongs_to_repeat(&walk, (struct outward){from, block.letters.to}, indel)) {
            at += shift;
            from = next.letters.from;
        }
        block = next;
    }
    bound->at = at;
    return !walk.is_out_of_memory;
}
