#include "program/reads/anchors.h"

#include "program/reads/comparison.h"

/* Letters. The quick test is wary past so many, since a long walk has many chances to meet a burst
 * of errors. */
#define TRUSTED_START 8
/* Of an anchor's letters, at most so many may equal those one period before. The search passes over
 * a weak repeat in DNA of few letters, where chance gives about seven. */
#define MOST_ECHOES 15
/* An aligner may lay an adapter on a flank before it clips the rest, and lay the pieces of a read
 * that it gave up on anywhere. So the reference must confirm an anchor that ends within FLANK
 * letters of a clip, or whose alignment has a clip of the first number. Up to the second number of
 * letters are compared. The anchor's own may have the third number of errors, and the rest one in
 * the fourth. */
#define LONG_CLIP 200
#define COMPARED_LETTERS 64
#define MOST_ERRORS 2
#define LETTERS_PER_ERROR 4

/* A walk outwards along a path, over the rows of letters that it places outside the loci with only
 * small indels. */
struct walk {
    struct chain *chain;
    const struct read_map *path;
    const struct anchor_question *question;
    size_t first_block;
    struct outward letters; /* that it may take */
    bool is_quick, has_passed_large_indel;
};

/* The next bases, from one on, that are in no locus. */
static struct outward free_bases(const interval_list *loci, enum side side, int64_t base)
{
    const size_t count = loci->count,
                 after = intervals_after(loci, (uint64_t)GREATER(side == RIGHT ? base : ~base, 0));
    struct outward bases = {base, NOWHERE};
    for (size_t i = side == RIGHT ? after : count - LESSER(after + 1, count);
         i < count && bases.to == NOWHERE; i++) {
        const struct outward locus = facing(side, loci->items[side == RIGHT ? i : count - 1 - i]);
        if (locus.from > bases.from)
            bases.to = locus.from;
        else
            bases.from = GREATER(bases.from, locus.to);
    }
    return bases;
}

static bool goes_on_with_repeat(struct read_letters letters, const struct anchor_question *question,
                                int64_t first)
{
    const enum side side = question->side;
    const int64_t period = (int64_t)question->period;
    int echoes = 0;
    for (int64_t at = GREATER(first, facing(side, letters.stored).from + period);
         period && at < first + FLANK; at++)
        echoes += letter_at(letters, side, at) == letter_at(letters, side, at - period);
    return echoes > MOST_ECHOES;
}

/* Adds letters to a row, of which only the last few are still untested. */
static int64_t extend_row(const struct walk *walk, struct outward *row, struct outward letters)
{
    const struct anchor_question *question = walk->question;
    *row = (struct outward){
        outward_length(*row) ? GREATER(row->from, row->to - FLANK + 1) : letters.from, letters.to};
    if (walk->is_quick)
        return first_plain(&walk->chain->unique, question->side, *row, FLANK, question->period,
                           walk->letters.from + TRUSTED_START);
    struct outward rest = *row;
    while ((rest.from = first_unique(&walk->chain->unique, question->side, rest, FLANK)) <
               NOWHERE &&
           goes_on_with_repeat(walk->chain->letters, question, rest.from))
        rest.from++;
    return rest.from;
}

/* Returns the first letter of the anchor, or NOWHERE. */
static int64_t walk_to_anchor(struct walk *walk)
{
    const enum side side = walk->question->side;
    struct outward row = {0, 0};
    int64_t placed_letters = 0;
    for (size_t index = walk->first_block; index < walk->path->stretches.count; index++) {
        const struct block block = block_at(walk->path, side, index);
        const int64_t diagonal = block.bases.from - block.letters.from;
        if (placed_letters >= CLIP_REACH + FLANK || block.letters.from >= walk->letters.to)
            break;
        struct outward rest = outward_shared(block.letters, walk->letters);
        rest.to = LESSER(rest.to, rest.from + CLIP_REACH + FLANK - placed_letters);
        placed_letters += outward_length(rest);
        if (index > walk->first_block &&
            indel_size(block_at(walk->path, side, index - 1), block) > SMALL_INDEL) {
            walk->has_passed_large_indel = true;
            row.from = row.to;
        }
        while (rest.from < rest.to) {
            const struct outward bases =
                                     free_bases(walk->question->loci, side, rest.from + diagonal),
                                 placed =
                                     outward_shared(rest, (struct outward){bases.from - diagonal,
                                                                           bases.to - diagonal});
            if (placed.from > rest.from)
                row.from = row.to;
            const int64_t first =
                placed.from < placed.to ? extend_row(walk, &row, placed) : NOWHERE;
            if (first < NOWHERE)
                return first;
            rest.from = placed.to;
        }
    }
    return NOWHERE;
}

/* In an insertion, it is the point after that. */
static struct point point_of_letter(const struct read_map *path, enum side side, int64_t letter)
{
    const struct block block =
        block_at(path, side, block_past(path, side, (struct point){letter - 1, -NOWHERE}));
    letter = GREATER(letter, block.letters.from);
    return (struct point){letter, block.bases.from + letter - block.letters.from};
}

static bool is_laid_by_chance(struct chain *chain, const struct read_anchor *anchor, enum side side)
{
    const struct read_map *path = anchor->path;
    const struct outward aligned = facing(side, path->unclipped),
                         whole = facing(side, (struct interval){0, path->alignment->read_length});
    if (GREATER(aligned.from - whole.from, whole.to - aligned.to) < LONG_CLIP &&
        (aligned.to - anchor->outer.letter >= FLANK || aligned.to == whole.to))
        return false;
    const struct outward compared = {
        anchor->inner.base,
        LESSER(anchor->inner.base + COMPARED_LETTERS, facing(side, path->span).to)};
    const struct read_letters bases = chain_bases(chain, forward(side, compared));
    int64_t letters = 0, errors = 0;
    for (struct comparison each = compare_path(path, side, chain->letters, bases);
         next_compared(&each); letters++)
        errors += each.errors;
    return errors > MOST_ERRORS + GREATER(0, letters - FLANK) / LETTERS_PER_ERROR;
}

struct read_anchor find_anchor(struct chain *chain, const struct read_map *path,
                               const struct anchor_question *question)
{
    const enum side side = question->side;
    struct walk walk = {chain, path, question, block_past(path, side, question->from),
                        .is_quick = true};
    if (walk.first_block == path->stretches.count)
        return (struct read_anchor){0};
    const struct block block = block_at(path, side, walk.first_block);
    walk.letters.from =
        GREATER(question->from.letter,
                block.letters.from + GREATER(0, question->from.base - block.bases.from));
    walk.letters.to = NOWHERE;
    int64_t first = walk_to_anchor(&walk);
    if (first == NOWHERE || walk.has_passed_large_indel) {
        walk.is_quick = false;
        walk.letters.to = LESSER(walk.letters.to, first + FLANK);
        const int64_t searched = walk_to_anchor(&walk);
        first = LESSER(first, searched);
    }
    if (first == NOWHERE)
        return (struct read_anchor){0};
    const struct read_anchor anchor = {path, point_of_letter(path, side, first),
                                       point_of_letter(path, side, first + FLANK)};
    return is_laid_by_chance(chain, &anchor, side) ? (struct read_anchor){0} : anchor;
}
