#include "library/alleles/columns.h"

#include "library/common/alphabet.h"

/* Where letters fit both sides of an edge, each of so many bases next to it earns two units more,
 * so that the edge keeps its phase. Together they are under any fee. */
#define EDGE_BASES 8
#define EDGE_BONUS 2

static void set_column(int8_t *gains, size_t stride, char base, int bonus, int unknown_gain,
                       int mismatch)
{
    /* A column that allows two bases says half as much, and one that allows more says nothing. */
    const uint8_t own = code_of(base);
    const unsigned set = own < CODES - 1 ? 1U << own : set_of_code(base);
    const int match = own < CODES - 1 || base == 'U' ? MATCH + bonus
                      : base == UNKNOWN_BASE         ? unknown_gain
                      : __builtin_popcount(set) == 2 ? MATCH / 2
                                                     : 0;
    for (size_t code = 0; code < CODES - 1; code++)
        gains[code * stride] = (int8_t)((set >> code & 1 ? match : mismatch) / 2);
    gains[(CODES - 1) * stride] = 0;
}

bool abelrun_set_columns(struct division_room *room, const struct segment *segment, size_t letters,
                         bool is_backward, int mismatch, struct columns *columns)
{
    const size_t stride = segment->length + (LEAD + 1) * segment->motifs_length + 1;
    if (!ARRAY_RESERVE(&room->gains, CODES * stride) || !ARRAY_RESERVE(&room->cells, 2 * stride) ||
        !ARRAY_RESERVE(&room->periods, segment->motifs_length + 1))
        return false;
    int8_t *gains = room->gains.items;
    size_t count = 0, motifs = 0;
    for (size_t i = 0; i < segment->length; i++) {
        const char base = letter_in(segment->bases, segment->length, i, is_backward);
        const bool is_at_edge = i < EDGE_BASES || i + EDGE_BASES >= segment->length;
        if (base != ABSENT_BASE && (base != UNKNOWN_BASE || segment->kind != SEGMENT_LOCUS))
            set_column(gains + count++, stride, base, is_at_edge * EDGE_BONUS, ECHO_GAIN, mismatch);
    }
    const size_t bases = count;
    for (size_t done = 0, period; done < segment->motifs_length; done += period + 1) {
        const char *motif = segment->motifs + done;
        period = period_at(segment, done);
        if (period > letters)
            continue;
        room->periods.items[motifs++] = period;
        count += LEAD;
        for (size_t i = 0; i < period; i++)
            set_column(gains + count++, stride, letter_in(motif, period, i, is_backward), 0, 0,
                       mismatch);
    }
    for (size_t i = 0; i <= count; i++)
        room->cells.items[i] = room->cells.items[stride + i] = NO_PATH;
    *columns = (struct columns){bases,
                                stride,
                                room->periods.items,
                                room->periods.items + motifs,
                                gains,
                                room->cells.items,
                                room->cells.items + stride};
    return true;
}
