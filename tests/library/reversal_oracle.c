/* The numbers are those of the page, and not the library's. */
#include "reversal_oracle.h"

#include <math.h>

#define COPY_BITS 3
#define LONG_INDEL 8
#define SHORT_INPUT 64

static char partner(char letter, abelrun_kind kind)
{
    const char *bases = "ACGT", *base = strchr(bases, letter);
    return *(base && kind == ABELRUN_KIND_INVERTED ? &bases[3 - (base - bases)] : &letter);
}

static double price_of(const struct record *record, long from, long to)
{
    double bits = 0;
    while (from < to)
        bits += oracle_background(record, from++);
    return bits;
}

/* Reads a path one column or letter at a time. */
struct reading {
    const abelrun_step *step, *end;
    uint32_t done; /* of that step */
    const char *others;
    long column;
    bool has_jump;
    long in_long_indels; /* letters and columns of the last copy, if it is an arm */
    double indel_bits;
};

/* Takes one copy off the path. Returns its edits, or -1 if the path spells other letters. */
static long read_copy(struct reading *path, const struct record *record, const abelrun_run *run,
                      const abelrun_copy *copy)
{
    const long length = (long)(copy->end - copy->start), last = path->column + run->period;
    const char *letters = record->letters + run->start;
    long taken = 0, edits = 0;
    path->indel_bits = (double)(path->in_long_indels = 0);
    while (path->step < path->end && (taken < length || path->column < last)) {
        const char operation = path->step->operation;
        const uint32_t size = path->step->length;
        const bool is_long = (operation == 'D' || operation == 'I') && size >= LONG_INDEL;
        path->has_jump |= operation == 'B' || (is_long && operation == 'D' && run->copies > 2);
        if (is_long && run->copies == 2 && !path->done) {
            path->in_long_indels += size;
            path->indel_bits +=
                14 + log2(1 + size) +
                size * (log2(record->alphabet ? (double)strlen(record->alphabet) : 4) / 2 + 0.125);
        }
        if (operation != 'D' && operation != 'B') {
            if (taken == length)
                return -1;
            char own = letters[copy->start + (uint64_t)taken];
            if (copy->orientation == '-')
                own = partner(letters[copy->end - 1 - (uint64_t)taken], run->kind);
            const char column = run->motif[path->column % run->period],
                       spelt = *(operation == '=' ? &column : path->others++);
            if ((own != spelt && own != 'N') || (operation == 'X' && own == column))
                return -1;
            taken++;
        }
        edits += operation != '=' && operation != 'M';
        path->column += operation == 'B' ? -1 : operation != 'I';
        path->done = (path->done + 1) % path->step->length;
        path->step += !path->done;
    }
    return taken == length && path->column == last ? edits : -1;
}

static bool has_its_copies(const abelrun_run *run)
{
    const abelrun_copy *copies = run->copy_list;
    bool turns = false;
    for (size_t i = 0; i < run->copies; i++) {
        turns |= copies[i].orientation == '-';
        if (copies[i].start >= copies[i].end || (i && copies[i].start < copies[i - 1].end))
            return false;
    }
    return turns && copies->orientation == '+' && !copies->start && !run->head && !run->tail &&
           copies[run->copies - 1].end == run->end - run->start &&
           strlen(run->motif) == run->period;
}

const char *oracle_reversal_fault(const struct record *record, const abelrun_run *reversal)
{
    if (!has_its_copies(reversal))
        return "its copies are out of order";
    const abelrun_alignment *alignment = reversal->alignment;
    struct reading path = {alignment->steps, alignment->steps + alignment->step_count, 0,
                           alignment->letters};
    const long start = (long)reversal->start;
    double bits = 0;
    long all_edits = 0, in_indels = 0, letters = 0;
    for (size_t i = 0; i < reversal->copies; i++) {
        const abelrun_copy *copy = &reversal->copy_list[i];
        const long edits = read_copy(&path, record, reversal, copy),
                   length = (long)(copy->end - copy->start);
        if (edits < 0)
            return path.has_jump ? NULL : "its path spells other letters";
        const double price = price_of(record, start + (long)copy->start, start + (long)copy->end);
        bits += (i == 0 || i + 1 == reversal->copies ? price / 2 : price) -
                oracle_least_cost(record, length, edits - path.in_long_indels) - path.indel_bits;
        if (i)
            bits -= COPY_BITS + log2(1 + (double)(copy->start - copy[-1].end));
        all_edits += edits;
        in_indels += path.in_long_indels;
        letters += length;
    }
    if (path.step < path.end || *path.others)
        return "its path has more than its copies";
    /* Jumps and outside positions count otherwise in the score and the identity. */
    if (path.has_jump || memchr(record->letters + start, 'N', reversal->end - reversal->start))
        return NULL;
    const long longer = GREATER(letters, path.column);
    if (!longer || reversal->identity_tenths != 1000 * (longer - all_edits) / longer)
        return "its identity is not its path's";
    return fabs(bits - (double)reversal->score_tenths / 10) <
                   0.06 + 0.002 * (double)(reversal->copies + (uint64_t)in_indels)
               ? NULL
               : "its score is not its path's";
}

static bool do_pair(const struct record *record, abelrun_kind kind, long left, long right)
{
    return left >= 0 && right < record->length &&
           strchr(record->alphabet ? record->alphabet : "ACGT", record->letters[left]) &&
           partner(record->letters[left], kind) == record->letters[right];
}

long oracle_perfect_arms(const struct record *record, abelrun_kind kind, long left, long right)
{
    long length = 0;
    while (do_pair(record, kind, left - 1 - length, right + length))
        length++;
    return right - left >= 2 && do_pair(record, kind, left, right - 1) ? 0 : length;
}

/* Of the arms that end before `left` and start at `right`. */
static double best_around(const struct record *record, abelrun_kind kind, const double *before,
                          long left, long right)
{
    long edits[SHORT_INPUT + 1][SHORT_INPUT + 1];
    const double fee = COPY_BITS + log2(1 + (double)(right - left));
    double best = 0;
    for (long i = 0; i <= left; i++) {
        const char wanted = partner(record->letters[left - GREATER(i, 1)], kind);
        for (long j = 0; right + j <= record->length; j++) {
            if (!i || !j) {
                edits[i][j] = i + j;
                continue;
            }
            const bool differ = wanted != record->letters[right + j - 1];
            edits[i][j] =
                LESSER(edits[i - 1][j - 1] + differ, LESSER(edits[i - 1][j], edits[i][j - 1]) + 1);
            const double saved =
                (before[left] - before[left - i] + before[right + j] - before[right]) / 2 - fee;
            if (saved - 4 * (double)edits[i][j] > best)
                best = fmax(best, saved - fmin(oracle_least_cost(record, i, 0) +
                                                   oracle_least_cost(record, j, edits[i][j]),
                                               oracle_least_cost(record, j, 0) +
                                                   oracle_least_cost(record, i, edits[i][j])));
        }
    }
    return best;
}

double oracle_best_pair(const struct record *record, abelrun_kind kind)
{
    double before[SHORT_INPUT + 1] = {0}, best = 0;
    if (record->length > SHORT_INPUT)
        abort();
    for (long i = 0; i < record->length; i++)
        before[i + 1] = before[i] + oracle_background(record, i);
    for (long left = 1; left < record->length; left++)
        for (long right = left; right < record->length; right++)
            best = fmax(best, best_around(record, kind, before, left, right));
    return best;
}
