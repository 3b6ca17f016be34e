#include "program/reads/anchors.h"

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

/* Adds letters to a row, of which only the last few are still untested. */
static int64_t extend_row(const struct walk *walk, struct outward *row, struct outward letters)
{
    const struct anchor_question *question = walk->question;
    *row = (struct outward){outward_length(*row) ? GREATER(row->from, row->to - FLANK + 1) : letters.from,
                            letters.to};
    return walk->is_quick
               ? first_plain(&walk->chain->unique, question->side, *row, FLANK, question->period)
               : first_unique(&walk->chain->unique, question->side, *row, FLANK);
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
            const struct outward bases = free_bases(walk->question->loci, side, rest.from + diagonal),
                                 placed = outward_shared(
                                     rest, (struct outward){bases.from - diagonal, bases.to - diagonal});
            if (placed.from > rest.from)
                row.from = row.to;
            const int64_t first = placed.from < placed.to ? extend_row(walk, &row, placed) : NOWHERE;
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

struct read_anchor find_anchor(struct chain *chain, const struct read_map *path,
                               const struct anchor_question *question)
{
    const enum side side = question->side;
    struct walk walk = {chain, path, question, block_past(path, side, question->from), .is_quick = true};
    if (walk.first_block == path->stretches.count)
        return (struct read_anchor){0};
    const struct block block = block_at(path, side, walk.first_block);
    walk.letters.from = GREATER(question->from.letter,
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
    return (struct read_anchor){path, point_of_letter(path, side, first),
                                point_of_letter(path, side, first + FLANK)};
}
