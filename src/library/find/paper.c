/* Names and line numbers are the paper's, and its ends are inclusive. A stream does not know |w|,
 * so UNDEFINED stands for it in B and `at_end` for the test i = |w|. */
#include "library/find/paper.h"

#include <stdlib.h>
#include <string.h>

#define UNDEFINED UINT64_MAX

static unsigned code_at(const struct history *w, uint64_t position)
{
    return w->settings->alphabet.code[*history_at(w, position)];
}

static void count_letter(struct paper *paper, const struct target *P, unsigned code, bool enters)
{
    paper->differences += paper->last_block[code] == P->counts[code];
    paper->last_block[code] = enters ? paper->last_block[code] + 1 : paper->last_block[code] - 1;
    paper->differences -= paper->last_block[code] == P->counts[code];
}

/* Moves the last block to w[i-p+1..i] and tells whether its vector is P. */
static bool slide_block(struct paper *paper, const struct target *P, const struct history *w)
{
    count_letter(paper, P, code_at(w, paper->i), true);
    if (paper->i >= P->period)
        count_letter(paper, P, code_at(w, paper->i - P->period), false);
    return paper->differences == 0;
}

/* FindHead: the leftmost j such that the vector of w[j..i-1] is properly contained in P. */
static uint64_t find_head(const struct history *w, uint64_t i, const struct target *P)
{
    uint32_t counts[ABELRUN_LETTERS + 1] = {0};
    uint64_t j = i;
    for (; j > 0 && i - j + 1 < P->period; j--) {
        unsigned code = code_at(w, j - 1);
        if (++counts[code] > P->counts[code])
            break;
    }
    return j;
}

static uint32_t get_tail(uint32_t tail, uint32_t t0, uint32_t p)
{
    return t0 >= tail ? t0 - tail : t0 + p - tail;
}

static uint32_t next_index(uint32_t index, uint32_t p)
{
    return index + 1 == p ? 0 : index + 1;
}

static uint64_t min_of(const uint64_t *B, uint32_t p)
{
    uint64_t min = UNDEFINED;
    for (uint32_t k = 0; k < p; k++)
        min = B[k] < min ? B[k] : min;
    return min;
}

/* Lines 10-21: w[i] ends no block, so end the substrings whose tails cannot take it. */
static abelrun_status end_substrings(struct paper *paper, struct target *P, const struct history *w,
                                     bool at_end)
{
    uint64_t *B = paper->B, i = paper->i, b = UNDEFINED, fits_from = UNDEFINED;
    uint32_t p = P->period, t0 = paper->t0, tail = t0, t = 0;
    do {
        if (B[tail] != UNDEFINED) {
            if (tail != t0 && !at_end) {
                if (fits_from == UNDEFINED)
                    fits_from = find_head(w, i + 1, P);
                if (i + 1 - get_tail(tail, t0, p) >= fits_from)
                    break;
            }
            uint32_t tail_length = (tail == t0 ? p : get_tail(tail, t0, p)) - 1; /* GetRun */
            if (B[tail] <= b) {
                b = B[tail];
                t = tail_length;
            }
            /* Not in the paper: every candidate of two blocks or more is an anchored run. */
            if (P->settings->anchored && target_report(P, B[tail], i, tail_length) != ABELRUN_OK)
                return ABELRUN_STOPPED;
            B[tail] = UNDEFINED;
        }
        tail = next_index(tail, p);
    } while (tail != t0);

    if (!P->settings->anchored && b != UNDEFINED && min_of(B, p) > b &&
        i - t - b >= 2 * (uint64_t)p)
        return target_report(P, b, i, t);
    return ABELRUN_OK;
}

/* Line 2. */
static bool start_afresh(struct paper *paper, uint32_t p)
{
    if (!paper->B && !(paper->B = calloc(p, sizeof *paper->B)))
        return false;
    for (uint32_t k = 0; k < p; k++)
        paper->B[k] = UNDEFINED;
    paper->t0 = 0;
    paper->found = true;
    return true;
}

abelrun_status abelrun_paper_advance(struct paper *paper, struct target *target,
                                     const struct history *w)
{
    uint32_t p = target->period;
    for (; paper->i < history_end(w); paper->i++) { /* line 4 */
        bool is_block = slide_block(paper, target, w);
        if (paper->found)
            paper->t0 = next_index(paper->t0, p); /* line 5 */
        else if (!is_block)
            continue; /* line 1: Find, which may find nothing */
        else if (!start_afresh(paper, p))
            return ABELRUN_NO_MEMORY;

        if (is_block) { /* lines 3 and 6-8 */
            if (paper->B[paper->t0] == UNDEFINED)
                paper->B[paper->t0] = find_head(w, paper->i + 1 - p, target);
        } else if (end_substrings(paper, target, w, false) != ABELRUN_OK) {
            return ABELRUN_STOPPED;
        }
    }
    return ABELRUN_OK;
}

abelrun_status abelrun_paper_finish(struct paper *paper, struct target *target,
                                    const struct history *w)
{
    if (!paper->found)
        return ABELRUN_OK;
    paper->t0 = next_index(paper->t0, target->period);
    return end_substrings(paper, target, w, true);
}

uint64_t abelrun_paper_open_start(const struct paper *paper, const struct target *target)
{
    return paper->found ? min_of(paper->B, target->period) : UNDEFINED;
}

void abelrun_paper_reset(struct paper *paper, const struct target *target)
{
    *paper = (struct paper){.B = paper->B};
    for (unsigned code = 0; code < target->settings->alphabet.size; code++)
        paper->differences += target->counts[code] != 0;
}

void abelrun_paper_free(struct paper *paper)
{
    free(paper->B);
}
