#include "program/measure/copy_rows.h"

/* Letters. A repeat of another motif counts only if it is so long. A shorter one may be a neighbour
 * that the catalogue lacks, or a tail of the sequencer's. */
#define LEAST_OTHER_REPEAT 200
/* At most one in so many of the letters that a row's end gains may lie between its copies. */
#define LETTERS_PER_UNIQUE 3
/* Letters. Copies are followed in windows that grow from the first size to the second, so the work
 * is about that of the row, however long the read is. */
#define FIRST_WINDOW 128
#define LAST_WINDOW 16384

/* A row as it grows. */
struct growing_row {
    struct copy_row row;
    struct outward last; /* part; it ends at -NOWHERE before the first */
    struct outward main; /* the stretch that is mostly one known motif, up to its last part */
    uint32_t main_motif;
    int64_t other_letters;  /* since the last known motif */
    int64_t unique_letters; /* in no part, since the row's end */
};

/* Joins the sites' motifs. Returns the longest period, or -1 if out of memory. */
static int64_t join_motifs(struct row_follower *follower, const struct surroundings *near,
                           const struct row_question *question)
{
    size_t count = 0, longest = 0;
    for (size_t i = question->first_site; i < question->sites_end; i++) {
        const char *motifs = site_at(near, question->side, i)->motifs;
        const size_t length = strlen(motifs);
        if (!ARRAY_RESERVE(&follower->next_motifs, count + length + 2))
            return -1;
        if (count && length)
            follower->next_motifs.items[count++] = ',';
        memcpy(follower->next_motifs.items + count, motifs, length + 1);
        for (count += length; *motifs;) {
            const size_t period = take_motif_length(&motifs);
            longest = GREATER(longest, period);
        }
    }
    return (int64_t)longest;
}

static bool set_motifs(struct row_follower *follower, const abelrun_options *options)
{
    const char *motifs = follower->next_motifs.items;
    const size_t size = strlen(motifs) + 1;
    if (follower->motifs.count && strcmp(follower->motifs.items, motifs) == 0)
        return true;
    follower->motifs.count = 0;
    if (!ARRAY_RESERVE(&follower->motifs, size) ||
        !(follower->parser || (follower->parser = abelrun_allele_parser_new(options))) ||
        !abelrun_allele_set_locus(follower->parser, (struct locus_model){motifs, ""}))
        return false;
    memcpy(follower->motifs.items, motifs, follower->motifs.count = size);
    return true;
}

/* The part's positions count from `start`. False if it lies too far on to join. */
static bool add_part(struct growing_row *growing, const struct row_question *question,
                     const struct allele *allele, const struct allele_part *part, uint64_t start)
{
    const bool is_known = part->motif < allele->known_count;
    const struct outward letters = facing(question->side, (struct interval){start + part->start,
                                                                            start + part->end}),
                         firm = facing(question->side, (struct interval){start + part->firm_start,
                                                                         start + part->firm_end});
    struct copy_row *row = &growing->row;
    if (letters.to <= growing->last.to)
        return true;
    const bool has_begun = outward_length(row->letters) > 0,
               may_begin = letters.from <= question->latest,
               is_apart = growing->last.to == -NOWHERE ||
                          letters.from >= GREATER(growing->last.to, question->placed) + FLANK;
    if (is_apart && (has_begun || !may_begin))
        return false;
    if (is_apart || (!has_begun && is_known && may_begin))
        *growing = (struct growing_row){{{firm.from, firm.from}, letters.from},
                                        {letters.from, letters.from},
                                        {letters.from, letters.from},
                                        part->motif};
    const int64_t added = letters.to - GREATER(letters.from, growing->last.to);
    growing->other_letters = is_known ? 0 : growing->other_letters + added;
    growing->unique_letters +=
        GREATER(0, letters.from - GREATER(growing->last.to, question->placed));
    growing->last = letters;
    const int64_t interruption = letters.from - growing->main.to;
    if (is_known && part->motif == growing->main_motif &&
        interruption <
            LESSER(GROUP_SPACING, LESSER(outward_length(growing->main), outward_length(letters)))) {
        growing->main.to = letters.to;
    } else if (is_known && letters.to >= growing->main.to + GROUP_SPACING) {
        growing->main = letters;
        growing->main_motif = part->motif;
    }
    row->bits += part->bits;
    /* A few letters of a flank may fit one of the motifs, so the end moves on only over letters
     * that are mostly copies. */
    if ((is_known || growing->other_letters >= LEAST_OTHER_REPEAT) &&
        (!has_begun ||
         (outward_length(firm) >= FIRM_LETTERS &&
          firm.to - row->letters.to >= LETTERS_PER_UNIQUE * growing->unique_letters))) {
        row->letters.to = GREATER(row->letters.to, firm.to);
        growing->unique_letters = 0;
    }
    if (outward_length(growing->main) > outward_length(row->longest) && is_known &&
        part->motif == growing->main_motif && !allele->motifs[part->motif].has_twin)
        row->longest = growing->main;
    return true;
}

static bool grow_row(struct allele_parser *parser, struct read_letters read,
                     const struct row_question *question, int64_t period, struct copy_row *row)
{
    const enum side side = question->side;
    const struct outward stored = facing(side, read.stored);
    /* A window must show a few copies of any motif past the row's end, to tell that it has ended.
     */
    const int64_t overlap = GROUP_SPACING + 2 * period;
    const bool seeks_others = stored.to - question->from >= LEAST_OTHER_REPEAT;
    struct growing_row growing = {.last = {-NOWHERE, -NOWHERE}};
    for (int64_t from = GREATER(question->from, stored.from), size = FIRST_WINDOW; from < stored.to;
         size = LESSER(16 * size, LAST_WINDOW)) {
        const int64_t sought =
                          GREATER(GREATER(question->latest, question->placed), growing.last.to),
                      to = LESSER(GREATER(from, sought) + size + 2 * overlap, stored.to);
        const struct interval window = forward(side, (struct outward){from, to});
        struct allele allele;
        if (!abelrun_find_parts(parser, letters_at(read, window.start), interval_length(window),
                                seeks_others, &allele))
            return false;
        for (size_t i = 0; i < allele.part_count; i++) {
            const struct allele_part *part =
                &allele.parts[side == RIGHT ? i : allele.part_count - 1 - i];
            if (!add_part(&growing, question, &allele, part, window.start))
                break;
        }
        if (to == stored.to || growing.last.to < to - overlap)
            break;
        from = GREATER(from, growing.last.to - overlap);
    }
    *row = growing.row;
    row->period = period;
    return true;
}

static bool is_same_question(const struct row_question *one, const struct row_question *other)
{
    return one->side == other->side && one->from == other->from && one->latest == other->latest &&
           one->placed == other->placed;
}

bool follow_row(struct row_follower *follower, const struct surroundings *near,
                const struct row_question *question, struct copy_row *row)
{
    const struct chain *chain = &near->chain;
    const int64_t period = join_motifs(follower, near, question);
    if (period < 0)
        return false;
    for (size_t i = 0; i < LESSER(follower->remembered_count, REMEMBERED_ROWS); i++) {
        const struct remembered_row *earlier = &follower->remembered[i];
        if (earlier->letters == chain->letters.first &&
            is_same_question(&earlier->question, question) &&
            strcmp(earlier->motifs, follower->next_motifs.items) == 0) {
            *row = earlier->row;
            return true;
        }
    }
    if (!set_motifs(follower, chain->unique.options) ||
        !grow_row(follower->parser, chain->letters, question, period, row))
        return false;
    /* Joined letters lie at one address for every read. */
    if (outward_length(row->letters) <= FIRST_WINDOW ||
        chain->letters.first == chain->joined_letters.items)
        return true;
    char *motifs = strdup(follower->motifs.items);
    if (!motifs)
        return false;
    struct remembered_row *slot =
        &follower->remembered[follower->remembered_count++ % REMEMBERED_ROWS];
    free(slot->motifs);
    *slot = (struct remembered_row){chain->letters.first, motifs, *question, *row};
    return true;
}

void follower_forget(struct row_follower *follower)
{
    follower->remembered_count = 0;
}

void follower_release(struct row_follower *follower)
{
    abelrun_allele_parser_free(follower->parser);
    free(follower->motifs.items);
    free(follower->next_motifs.items);
    for (size_t i = 0; i < REMEMBERED_ROWS; i++)
        free(follower->remembered[i].motifs);
}
