/* A read's repeat lies between two bounds. Each comes from the best evidence that there is:
 *
 *   1. an alignment of the read that places the flank;
 *   2. the reference's flank, found in clipped letters;
 *   3. the end of the repeat itself, as the decoder sees it. That is a flank's only if many unique
 *      letters follow, and otherwise makes the length a lower bound. */
#include "program/measure/measurer.h"

#include "library/common/defaults.h"
#include "program/measure/bounds.h"

/* One alignment of the read at hand. */
struct piece {
    const struct mapped_read *read;
    struct bound bounds[2];
    bool has_flank[2];
    bool overlaps; /* the locus */
};

/* The repeat in the read. Its ends are as each side sees them. */
struct repeat {
    int64_t ends[2];
    bool has_flank[2];
    bool is_seen;                      /* the read does reach the locus */
    const struct mapped_read *fullest; /* the alignment that stores most letters */
};

static enum side other_side(enum side side)
{
    return side == LEFT ? RIGHT : LEFT;
}

static int64_t length_of(const struct repeat *repeat)
{
    return repeat->ends[LEFT] + repeat->ends[RIGHT];
}

static bool add_piece(struct measurer *measurer, const struct mapped_read *read)
{
    const struct interval place = measurer->locus->place, span = read->map.span;
    if (read_map_skips(&read->map, place))
        return true;
    struct piece piece = {read, .overlaps = span.start < place.end && span.end > place.start};
    flanks_set_read(&measurer->finder, read);
    FOR_EACH_SIDE (side) {
        if (!find_bound(read, side, measurer->locus, measurer->decoder, &piece.bounds[side]))
            return false;
        piece.has_flank[side] = piece.bounds[side].at < NOWHERE &&
                                facing(side, span).to - facing(side, place).to >= FLANK &&
                                has_placed_flank(&measurer->finder, side, piece.bounds[side].at,
                                                 measurer->longest_motif);
    }
    return !(piece.overlaps || piece.has_flank[LEFT] || piece.has_flank[RIGHT]) ||
           ARRAY_PUSH(&measurer->pieces, piece);
}

/* As far as one piece knows it. */
static struct repeat repeat_in(const struct piece *piece)
{
    struct repeat repeat = {.is_seen = piece->overlaps, .fullest = piece->read};
    FOR_EACH_SIDE (side) {
        repeat.has_flank[side] = piece->has_flank[side];
        repeat.ends[side] = piece->bounds[side].at < NOWHERE ? piece->bounds[side].at
                            : piece->overlaps                ? aligned_letters(piece->read, side).to
                                                             : -piece->bounds[other_side(side)].at;
    }
    return repeat;
}

/* Takes a lacking flank from another piece, unless that comes in the wrong order, as when a read
 * goes round a circle. Notes which has most letters, and whose bounds are guessed. */
static struct repeat join_pieces(const struct measurer *measurer, const struct piece *lead,
                                 bool is_guessed[2])
{
    struct repeat repeat = repeat_in(lead);
    FOR_EACH_SIDE (side)
        is_guessed[side] = lead->bounds[side].is_guessed;
    for (size_t i = 0; i < measurer->pieces.count; i++) {
        const struct piece *other = &measurer->pieces.items[i];
        if (other->read->alignment->is_reverse != lead->read->alignment->is_reverse)
            continue;
        repeat.fullest =
            other->read->length > repeat.fullest->length ? other->read : repeat.fullest;
        FOR_EACH_SIDE (side) {
            if (!repeat.has_flank[side] && other->has_flank[side] &&
                !other->has_flank[other_side(side)] &&
                other->bounds[side].at + repeat.ends[other_side(side)] > -FLANK) {
                repeat.ends[side] = other->bounds[side].at;
                repeat.has_flank[side] = repeat.is_seen = true;
                is_guessed[side] = other->bounds[side].is_guessed;
            }
        }
    }
    return repeat;
}

/* Follows the parts outwards from the repeat's end so far. A weak part may be chance, so it must be
 * close. A strong one of a known motif may come after anything short of a flank. Returns the bits
 * of the parts that it took. */
static uint64_t follow_parts(const struct allele *allele, enum side side, uint64_t origin,
                             bool takes_others, int64_t *end)
{
    uint64_t bits = 0;
    for (size_t i = 0; i < allele->part_count; i++) {
        const struct allele_part *part =
            &allele->parts[side == RIGHT ? i : allele->part_count - 1 - i];
        const struct outward letters =
            facing(side, (struct interval){origin + part->start, origin + part->end});
        const int64_t gap = letters.from - *end;
        if (letters.to > *end && (takes_others || part->motif < allele->known_count) &&
            (part->bits < LOCI_MIN_SCORE
                 ? 2 * gap < (int64_t)part->bits
                 : gap < (part->motif < allele->known_count ? LONG_FLANK : FLANK))) {
            *end = letters.to;
            bits += part->bits;
        }
    }
    return bits;
}

/* Moves an end that no alignment gives a flank into the clip there. */
static bool extend(struct measurer *measurer, struct repeat *repeat, enum side side)
{
    const struct mapped_read *read = repeat->fullest;
    const struct outward stored = stored_letters(read, side);
    const int64_t start = GREATER(-repeat->ends[other_side(side)], stored.from);
    int64_t *end = &repeat->ends[side];
    if (stored.to <= GREATER(start, *end))
        return true;
    const int64_t flank = find_flank(&measurer->finder, side, start, measurer->flanks[side]);
    if (flank < NOWHERE) {
        *end = flank;
        return repeat->has_flank[side] = repeat->is_seen = true;
    }
    if (stored.to > aligned_letters(read, side).to) {
        const struct interval part = as_stored(read, side, (struct outward){start, stored.to});
        const uint64_t origin = in_whole_read(read, part).start;
        struct allele allele;
        if (!abelrun_decode_allele(measurer->decoder, (const char *)read->letters + part.start,
                                   interval_length(part), FIND_PARTS, &allele))
            return false;
        /* A repeat that is aligned beyond the locus is a neighbour of it. */
        const bool takes_others = aligned_letters(read, side).to < *end + FLANK;
        repeat->is_seen |= follow_parts(&allele, side, origin, takes_others, end) >= LOCI_MIN_SCORE;
    }
    repeat->has_flank[side] = next_unique(&measurer->finder, side, *end, LONG_FLANK).from < NOWHERE;
    return true;
}

static bool find_repeat(struct measurer *measurer, const struct piece *lead, struct repeat *repeat)
{
    bool is_guessed[2];
    *repeat = join_pieces(measurer, lead, is_guessed);
    flanks_set_read(&measurer->finder, repeat->fullest);
    FOR_EACH_SIDE (side)
        if (!repeat->has_flank[side] && !extend(measurer, repeat, side))
            return false;
    FOR_EACH_SIDE (side) {
        const int64_t flank =
            is_guessed[side] && repeat->is_seen
                ? find_flank(&measurer->finder, side, -repeat->ends[other_side(side)],
                             measurer->flanks[side])
                : NOWHERE;
        repeat->ends[side] = labs(flank - repeat->ends[side]) < FLANK ? flank : repeat->ends[side];
    }
    return true;
}

static bool shows_more(const struct repeat *one, const struct repeat *other)
{
    const int more = one->has_flank[LEFT] + one->has_flank[RIGHT] - other->has_flank[LEFT] -
                     other->has_flank[RIGHT];
    return one->is_seen &&
           (!other->is_seen || more > 0 || (more == 0 && length_of(one) > length_of(other)));
}

/* Letters that no alignment here stores are N. NULL if out of memory. */
static const char *letters_of(struct measurer *measurer, const struct repeat *repeat, size_t length)
{
    const struct outward wanted = {-repeat->ends[LEFT], -repeat->ends[LEFT] + (int64_t)length};
    if (!ARRAY_RESERVE(&measurer->letters, length + 1))
        return NULL;
    char *letters = memset(measurer->letters.items, 'N', length);
    for (size_t i = 0; i < measurer->pieces.count; i++) {
        const struct mapped_read *read = measurer->pieces.items[i].read;
        const struct outward stored = stored_letters(read, RIGHT);
        const int64_t from = GREATER(wanted.from, stored.from), to = LESSER(wanted.to, stored.to);
        if (from < to && read->alignment->is_reverse == repeat->fullest->alignment->is_reverse)
            memcpy(letters + (from - wanted.from), read->letters + (from - stored.from),
                   (size_t)(to - from));
    }
    return letters;
}

/* NULL if out of memory. */
static const struct measured_allele *decode(struct measurer *measurer, const struct repeat *repeat)
{
    const size_t length = (size_t)GREATER(length_of(repeat), 0);
    struct measured_allele decoded = {letters_of(measurer, repeat, length), length};
    if (!decoded.letters)
        return NULL;
    for (size_t i = 0; i < LESSER(measurer->decoded_count, REMEMBERED); i++) {
        const struct measured_allele *earlier = measurer->recent[i];
        if (earlier->length == length && memcmp(earlier->letters, decoded.letters, length) == 0)
            return earlier;
    }
    if (!abelrun_decode_allele(measurer->decoder, decoded.letters, length,
                               measurer->request->needs_details ? FOLD_ROWS : COUNT_COPIES,
                               &decoded.allele))
        return NULL;
    return measurer->recent[measurer->decoded_count++ % REMEMBERED] =
               copy_decoded(&measurer->arena, decoded);
}

bool measure_read(struct measurer *measurer, const read_pointer *alignments, size_t count)
{
    measurer->pieces.count = 0;
    const char *haplotype = ".";
    for (size_t i = 0; i < count; i++) {
        if (!add_piece(measurer, alignments[i]))
            return false;
        haplotype = strcmp(haplotype, ".") == 0 ? alignments[i]->alignment->haplotype : haplotype;
    }
    struct repeat best = {0}, repeat;
    for (size_t i = 0; i < measurer->pieces.count; i++) {
        if (!find_repeat(measurer, &measurer->pieces.items[i], &repeat))
            return false;
        best = shows_more(&repeat, &best) ? repeat : best;
    }
    if (!best.is_seen)
        return !measurer->finder.is_out_of_memory;
    const struct alignment *alignment = best.fullest->alignment;
    const struct measured_read row = {alignment->sample,
                                      alignment->name,
                                      haplotype,
                                      alignment->is_reverse ? '-' : '+',
                                      best.has_flank[LEFT],
                                      best.has_flank[RIGHT],
                                      decode(measurer, &best)};
    return row.decoded && ARRAY_PUSH(&measurer->rows, row) && !measurer->finder.is_out_of_memory;
}

bool measurer_begin_locus(struct measurer *measurer, const struct known_locus *locus,
                          const struct flank_bases flanks[2])
{
    measurer->locus = locus;
    measurer->flanks = flanks;
    measurer->decoded_count = measurer->longest_motif = 0;
    for (const char *motifs = locus->motifs; *motifs;) {
        const size_t period = take_motif_length(&motifs);
        measurer->longest_motif = GREATER(measurer->longest_motif, period);
    }
    measurer->finder.options = &measurer->request->options;
    return (measurer->decoder ||
            (measurer->decoder = abelrun_allele_decoder_new(measurer->finder.options))) &&
           abelrun_allele_set_motifs(measurer->decoder, locus->motifs);
}

void measurer_clear(struct measurer *measurer)
{
    measurer->rows.count = 0;
    abelrun_arena_clear(&measurer->arena);
}

void measurer_release(struct measurer *measurer)
{
    free(measurer->rows.items);
    abelrun_arena_free(&measurer->arena);
    abelrun_allele_decoder_free(measurer->decoder);
    flanks_release(&measurer->finder);
    free(measurer->pieces.items);
    free(measurer->letters.items);
}
