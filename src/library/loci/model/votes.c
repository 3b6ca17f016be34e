#include "library/loci/model/votes.h"

/* Counts a copy for each column that the offsets [from, to) pass. Until all are counted, a column
 * has only how many more it has than the one before. */
static void count_copies(struct votes *votes, ptrdiff_t from, ptrdiff_t to)
{
    ptrdiff_t passed = to - column_of(to, votes->period) - from + column_of(from, votes->period);
    votes->whole_copies += (int32_t)passed / (int32_t)votes->period;
    votes_at(votes, from)[COPIES]++;
    votes_at(votes, to)[COPIES]--;
}

static void count_edits(struct votes *votes, const struct alignment *alignment)
{
    const struct strand *strand = alignment->strand;
    ptrdiff_t diagonal = alignment->diagonal, first = alignment->span.from + diagonal,
              after_insertion = -1;
    FOR_EACH_EDIT (edit, alignment) {
        const ptrdiff_t position = edit_from(*edit), offset = position + diagonal;
        const size_t code = strand->model->code_of[strand->letters[position]];
        diagonal += edit->shift;
        if (takes_letter(*edit)) {
            /* Of several inserted letters only the first votes. The next round takes the next. */
            bool has_vote = code < votes->letters && !(edit->shift && position == after_insertion);
            after_insertion = edit->shift ? position + 1 : -1;
            int32_t *column = votes_at(votes, offset);
            column[EDITS] += has_vote;
            column[has_vote * (BY_LETTER + (edit->shift != 0) * votes->letters + code)] += has_vote;
        } else if (gap_weight(edit->shift) != edit->shift) {
            /* A jump has no vote. In a motif with repeats of its own, each copy makes it elsewhere.
             */
            count_copies(votes, first, offset);
            first = offset + edit->shift;
        } else {
            votes_at(votes, offset)[GAPS]++;
            for (ptrdiff_t i = 0; i < edit->shift; i++) {
                int32_t *column = votes_at(votes, offset + i);
                column[EDITS]++;
                column[DELETIONS]++;
            }
        }
    }
    count_copies(votes, first, alignment->span.to + diagonal);
}

bool abelrun_count_votes(struct votes *votes, const struct alignment *alignment)
{
    votes->period = alignment->motif.period;
    votes->letters = alignment->strand->model->settings->alphabet.size;
    votes->width = BY_LETTER + 2 * votes->letters;
    votes->whole_copies = 0;
    if (!ARRAY_RESERVE(&votes->counts, votes->period * votes->width))
        return false;
    memset(votes->counts.items, 0, votes->period * votes->width * sizeof(int32_t));
    count_edits(votes, alignment);
    int32_t copies = votes->whole_copies;
    for (size_t column = 0; column < votes->period; column++)
        votes_in(votes, column)[COPIES] = copies += votes_in(votes, column)[COPIES];
    return true;
}
