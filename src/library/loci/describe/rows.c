/* The copies are found by the search of Knuth, Morris and Pratt. */
#include "library/loci/describe/rows.h"

#include "library/common/decimal.h"
#include "library/common/words.h"

struct search {
    const uint8_t *codes, *motif;
    const uint32_t *borders; /* by the length of a prefix */
    size_t length, period, at, matched;
    size_t next; /* the end of the copy that was found last, or 0 */
};

struct copy_row {
    size_t start, copies;
};

static void find_copy(struct search *search)
{
    for (search->next = 0; !search->next && search->at < search->length; search->at++) {
        uint8_t code = search->codes[search->at];
        while (search->matched && code != search->motif[search->matched])
            search->matched = search->borders[search->matched];
        if ((search->matched += code == search->motif[search->matched]) < search->period)
            continue;
        search->next = search->at + 1;
        search->matched = search->borders[search->period];
    }
}

/* It has no copies after the last. */
static struct copy_row next_row(struct search *search)
{
    if (!search->at)
        find_copy(search);
    struct copy_row row = {search->next - search->period};
    for (; search->next && search->next == row.start + (row.copies + 1) * search->period;
         row.copies++)
        find_copy(search);
    return row;
}

static char *put_upper_case(char *at, const char *letters, size_t count)
{
    for (size_t i = 0; i < count; i++)
        *at++ = (char)(letter_place(letters[i]) < 0 ? letters[i] : 'A' + letter_place(letters[i]));
    return at;
}

/* T and U have one code, but a row must unfold to its own letters. */
static bool is_spelt_alike(const char *letters, size_t period, size_t copies)
{
    for (size_t i = period; i < period * copies; i++)
        if (letter_place(letters[i]) != letter_place(letters[i - period]))
            return false;
    return true;
}

static void fold(struct search search, const char *letters, char *at)
{
    const size_t period = search.period;
    size_t done = 0;
    for (struct copy_row row; (row = next_row(&search)).copies;) {
        /* Its first copy may overlap the row before. */
        row = row.start < done ? (struct copy_row){row.start + period, row.copies - 1} : row;
        if (row.copies < 2 || !is_spelt_alike(letters + row.start, period, row.copies))
            continue;
        at = put_upper_case(at, letters + done, row.start - done);
        *at++ = '(';
        at = put_upper_case(at, letters + row.start, period);
        *at++ = ')';
        at = put_decimal(at, row.copies);
        done = row.start + row.copies * period;
    }
    *put_upper_case(at, letters + done, search.length - done) = '\0';
}

bool abelrun_find_rows(struct rows *rows, const abelrun_run *locus,
                       const abelrun_alignment *alignment, const char *letters,
                       const struct alphabet *alphabet)
{
    const size_t length = locus->end - locus->start,
                 period = abelrun_primitive_length((const uint8_t *)locus->motif, locus->period);
    /* At worst, AA becomes (A)2. */
    if (!ARRAY_RESERVE(&rows->codes, length + period) ||
        !ARRAY_RESERVE(&rows->borders, period + 1) ||
        !ARRAY_RESERVE(&rows->structure, 2 * length + sizeof "18446744073709551615"))
        return false;
    uint8_t *codes = rows->codes.items, *motif = codes + length;
    for (size_t i = 0; i < length + period; i++)
        codes[i] = alphabet->code[(uint8_t)(i < length ? letters[i] : locus->motif[i - length])];
    uint32_t *borders = rows->borders.items;
    borders[0] = borders[1] = 0;
    for (uint32_t i = 1, border = 0; i < period; i++) {
        while (border && motif[i] != motif[border])
            border = borders[border];
        borders[i + 1] = border += motif[i] == motif[border];
    }
    struct search search = {codes, motif, borders, length, period};
    fold(search, letters, rows->structure.items);

    /* A copy is pure if the given motif allows its letters. */
    struct move move;
    for (struct reading reading = reading_of(alignment); read_move(&reading, &move);)
        for (uint64_t i = 0; move.operation == ABELRUN_ALLOWED && i < move.length; i++)
            codes[move.offset + i] = motif[(move.column + i) % period];
    rows->pure = 0;
    for (struct copy_row row; (row = next_row(&search)).copies;)
        rows->pure = GREATER(rows->pure, row.copies * period / locus->period);
    return true;
}

void abelrun_rows_free(struct rows *rows)
{
    free(rows->structure.items);
    free(rows->codes.items);
    free(rows->borders.items);
}
