/* The letters are aligned to the segments in turn, as to one reference, with one more kind of step.
 * For a fee, the path may leave a segment's bases and come back to any of them. Meanwhile it may
 * take copies of the segment's motifs, or letters that it has no copy of. So a change of any size
 * costs one fee, a read that equals the reference needs none, and an expansion goes to the locus
 * whose motif it has. Loci have the lower fees, since they change more often than their flanks.
 *
 * Every path crosses each edge between segments once. So a segment needs only the best score with
 * which each letter is reached at its start, and a cell holds the letter at which its path came in.
 * No table is kept for a traceback. */
#include "library/alleles/division.h"

#include <math.h>

#include "library/alleles/columns.h"

/* A likely start, or a steady length, outweighs a change on each side and an error that would fit
 * elsewhere. */
#define HINT_WEIGHT (16 * UNIT)

/* A change of a locus is just cheaper than an error, and one of a flank is a little dearer than
 * two. An allele lacks a spacer rather than have an error in it. */
static const struct fees {
    int jump, unique;
} fees_by_kind[] = {
    [SEGMENT_FLANK] = {14 * UNIT, 13 * UNIT},
    [SEGMENT_LOCUS] = {6 * UNIT - 2, 7 * UNIT},
    [SEGMENT_REPEAT] = {6 * UNIT - 1, 13 * UNIT},
    [SEGMENT_SPACER] = {6 * UNIT, 14 * UNIT},
};

/* Letters that fit two repeats are likelier to be whole copies of the shorter motif, so by period a
 * jump is this much cheaper. One more A then goes to poly-A, and not to the GAA beside it. */
static const int period_discounts[] = {0, 12, 8, 4};

/* Whole copies can be added or lost away from a segment's edges. A change at the very edge has
 * broken the phase there, so it pays just more than a neighbour would for whole copies of its own.
 */
#define EDGE_FEE (11 * UNIT / 2)

/* Coming back to the bases has a fee too. Else a locus with a few changed copies would draw in the
 * expansion of a neighbour, to explain its errors. */
#define RETURN_FEE (3 * UNIT)

/* Among many different columns, a few letters match somewhere by chance. So a jump costs at least
 * so many bits more than the logarithm of their number, which is that of their words of this
 * length. */
#define CHOICE_BITS 2
#define WORD_LENGTH 6

/* Unknown bases of a flank earn only what those do. So a jump there pays what known ones would
 * earn, for up to so many. Else a locus would take their letters. */
#define MOST_UNKNOWN 64

/* An echo is a letter that repeats the word of this length from within so many letters, or that an
 * error or two keep from it. Its code has the flag. */
#define ECHO_LENGTH 8
#define ECHO_REACH 500
#define ECHO_FLAG 0x80
/* A new repeat seldom arises outside a locus, so it pays more there than an error at the edge
 * saves. An insertion is one if it has an echo at its start, or so many letters on. */
#define NEW_REPEAT_FEE (8 * UNIT)
#define NEW_REPEAT_START 16

/* Letters. An insertion of so many costs no more as single errors. */
#define MOST_ERRORS 2

/* They bound the time to some seconds, and the memory to 256 MiB. */
#define MOST_CELLS ((uint64_t)1 << 32)
#define MOST_EXITS ((uint64_t)1 << 25)

static struct fees fees_of(const struct segment *segment)
{
    uint64_t seen[(1 << 2 * WORD_LENGTH) / 64] = {0};
    size_t choices = segment->motifs_length, word = 0;
    int unknown = 0;
    for (size_t i = 0; i < segment->length; i++) {
        word = (word << 2 | (code_of(segment->bases[i]) & 3U)) % (1 << 2 * WORD_LENGTH);
        choices += i + 1 >= WORD_LENGTH && !(seen[word / 64] >> word % 64 & 1);
        unknown += segment->kind == SEGMENT_FLANK && segment->bases[i] == UNKNOWN_BASE &&
                   unknown < MOST_UNKNOWN;
        seen[word / 64] |= (uint64_t)1 << word % 64;
    }
    const struct fees least = fees_by_kind[segment->kind];
    const int more =
        GREATER(0, (int)((CHOICE_BITS + log2((double)choices + 1)) * UNIT) - least.jump) +
        unknown * MATCH + segment->is_steady * HINT_WEIGHT;
    const size_t period = period_at(segment, 0);
    const int discount = period < COUNT_OF(period_discounts) ? period_discounts[period] : 0;
    return (struct fees){least.jump + more - discount, least.unique + more};
}

/* A path that ends at a letter, inside a segment. */
struct ending {
    int64_t cell;
    size_t segment, letter;
};

static int64_t score_of(int64_t cell)
{
    return cell - (cell & (SCALE - 1));
}

/* An edge that the read does not show has no phase to keep. */
static int64_t edge_fee(const struct segment *segment, bool is_last)
{
    if (!segment->length)
        return 0;
    const char base = letter_in(segment->bases, segment->length, 0, is_last);
    return base == ABSENT_BASE || base == UNKNOWN_BASE ? 0 : scaled(EDGE_FEE);
}

/* Fills in the best cell at a segment's end after each letter, from those at its start. */
static void cross_segment(const struct division *division, size_t index, const uint8_t *codes,
                          const struct columns *columns, bool flanks_take_insertions,
                          int64_t *exits, struct ending *ending)
{
    const struct segment *segment = &division->segments[index];
    const struct fees fees = fees_of(segment);
    const int64_t *entries = exits - (division->count + 1);
    const bool is_locus = segment->kind == SEGMENT_LOCUS;
    const int64_t entry_fee = edge_fee(segment, division->is_backward),
                  exit_fee = edge_fee(segment, !division->is_backward);
    int64_t *cells = columns->cells;
    int64_t on_bases = NO_PATH, on_motifs = NO_PATH, unique = NO_PATH;
    for (size_t at = 0;; at++) {
        int64_t entry = GREATER(score_of(entries[at]), NO_PATH) + (int64_t)at +
                        scaled(at && at == segment->likely_start ? HINT_WEIGHT : 0);
        const int64_t emptied = entry - scaled(fees.jump);
        on_bases = GREATER(on_bases, entry - entry_fee);
        for (size_t i = 0; i <= columns->bases && entry > cells[i]; i++, entry += scaled(INDEL))
            cells[i] = entry;
        const int64_t away = GREATER(on_motifs, unique),
                      best = GREATER(GREATER(on_bases, *cells), away),
                      returned = away - scaled(RETURN_FEE), leaving = GREATER(on_bases, returned),
                      back = GREATER(on_bases - scaled(fees.jump), returned);
        exits[at] = GREATER(cells[columns->bases], GREATER(back - exit_fee, emptied));
        if (at >= division->least && score_of(best) > score_of(ending->cell))
            *ending = (struct ending){best, index, at};
        if (at == division->count)
            return;
        const uint8_t code = codes[at] & (ECHO_FLAG - 1);
        const int64_t echo = codes[at] & ECHO_FLAG ? scaled(ECHO_GAIN) : 0;
        const bool is_repeat =
            echo || codes[LESSER(at + NEW_REPEAT_START, division->count - 1)] & ECHO_FLAG;
        on_bases =
            !is_locus && flanks_take_insertions
                ? step_with_insertions(columns, code, back,
                                       scaled(fees.unique + is_repeat * NEW_REPEAT_FEE), echo)
                : step_bases(columns, code, back);
        on_motifs = step_motifs(columns, code, leaving - scaled(fees.jump), INDEL);
        unique = is_locus ? GREATER(unique, leaving - scaled(fees.unique)) + echo : NO_PATH;
    }
}

/* False if out of memory. */
static bool flag_echoes(struct division_room *room, const struct division *division)
{
    const size_t words = (size_t)1 << 2 * ECHO_LENGTH;
    if (!room->clock || room->clock > INT32_MAX) {
        if (!ARRAY_RESERVE(&room->word_ends, words))
            return false;
        memset(room->word_ends.items, 0, words * sizeof(uint32_t));
        room->clock = 0;
    }
    /* The clock runs on from call to call, so the table need not be cleared. */
    uint32_t clock = room->clock + ECHO_REACH, *word_ends = room->word_ends.items;
    for (size_t i = 0, word = 0, valid = 0, last = 0; i < division->count; i++) {
        const uint8_t code = room->codes.items[i];
        word = (word << 2 | (code & 3U)) % words;
        valid = code == CODES - 1 ? 0 : valid + 1;
        clock++;
        if (valid < ECHO_LENGTH)
            continue;
        if (clock - word_ends[word] <= ECHO_REACH) {
            /* A new repeat starts with the word's first copy, if that is near. */
            const size_t first = i + 1 - ECHO_LENGTH - LESSER(clock - word_ends[word], ECHO_LENGTH);
            for (last = last && i - last <= 2 * ECHO_LENGTH ? last : first; last <= i; last++)
                room->codes.items[last] |= ECHO_FLAG;
        }
        word_ends[word] = clock;
    }
    room->clock = clock;
    return true;
}

bool abelrun_can_divide(const struct division *division)
{
    uint64_t columns = 0;
    for (size_t i = 0; i < division->segment_count; i++)
        columns += division->segments[i].length + division->segments[i].motifs_length;
    return (division->count + 1) * (division->segment_count + 1) <= MOST_EXITS &&
           division->count * columns <= MOST_CELLS && columns <= MOST_EXITS;
}

bool abelrun_divide(struct division_room *room, struct division *division)
{
    const size_t count = division->count, stride = count + 1;
    if (!ARRAY_RESERVE(&room->codes, stride) ||
        !ARRAY_RESERVE(&room->exits, stride * (division->segment_count + 1)))
        return false;
    /* The exits of each segment follow those of the one before; the first row leads into all. */
    int64_t *exits = room->exits.items;
    for (size_t i = 0; i < count; i++) {
        room->codes.items[i] =
            code_of(letter_in(division->letters, count, i, division->is_backward));
        exits[i + 1] = NO_PATH;
    }
    *exits = 0;
    /* Letters that are about as many as the bases have only errors, and are spared some work. A
     * repeat that open letters end in is no insertion in a flank. */
    size_t bases = 0;
    for (size_t i = 0; i < division->segment_count; i++)
        bases += division->segments[i].length;
    const bool has_changed =
        division->is_open || GREATER(count, bases) - LESSER(count, bases) > MOST_ERRORS;
    if (has_changed && !flag_echoes(room, division))
        return false;
    struct ending ending = {NO_PATH};
    for (size_t i = 0; i < division->segment_count; i++) {
        struct columns columns;
        if (!abelrun_set_columns(room, &division->segments[i], count, division->is_backward,
                                 MISMATCH, &columns))
            return false;
        cross_segment(division, i, room->codes.items, &columns, has_changed && !division->is_open,
                      exits + (i + 1) * stride, &ending);
    }
    if (!division->is_open)
        ending = (struct ending){exits[division->segment_count * stride + count],
                                 division->segment_count - 1, count};
    division->reached = ending.segment + 1;
    for (size_t i = division->reached; i-- > 0;) {
        struct segment *segment = &division->segments[i];
        segment->end = ending.letter;
        segment->start = ending.letter = (size_t)(ending.cell & (SCALE - 1));
        const int64_t before = exits[i * stride + segment->start];
        segment->bits = (score_of(ending.cell) - score_of(before)) / scaled(UNIT);
        ending.cell = before;
    }
    return true;
}

void abelrun_division_room_free(struct division_room *room)
{
    free(room->codes.items);
    free(room->word_ends.items);
    free(room->gains.items);
    free(room->cells.items);
    free(room->exits.items);
    free(room->periods.items);
}
