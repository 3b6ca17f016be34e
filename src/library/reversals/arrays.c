/* Where an array turns, its copies on both sides are the arms of a pair, so the pair's centre is a
 * boundary between copies. The words around it vote on the unit's length. The letters after the
 * centre are a first motif, which is aligned outwards a copy at a time, in whichever direction fits
 * better. The copies then vote on the motif, as those of a locus do. */
#include "library/reversals/arrays.h"

bool abelrun_array_search_init(struct array_search *search, const struct model *model,
                               abelrun_kind kind)
{
    return abelrun_turned_words_init(&search->words, model, kind,
                                     2 * (ptrdiff_t)REVERSAL.arm_reach);
}

void abelrun_array_search_free(struct array_search *search)
{
    free(search->words.last);
    free(search->recurrences.items);
    free(search->votes.items);
    free(search->turned_distances.items);
    free(search->copies.items);
    free(search->aligners[0].edits.items);
    free(search->aligners[1].edits.items);
    abelrun_consensus_free(&search->consensus);
}

/* Three copies have two neighbours in one direction, whose words are a unit apart. Or else they
 * turn twice, and the words of the outer two are two units apart. False if out of memory. */
static bool vote_on_units(struct array_search *search, const struct scene *scene, struct span span)
{
    const ptrdiff_t length = search->words.length;
    const size_t count = (size_t)GREATER(1, span_length(span) - length + 1);
    if (!ARRAY_RESERVE(&search->recurrences, count) || !ARRAY_RESERVE(&search->votes, count) ||
        !ARRAY_RESERVE(&search->turned_distances, count))
        return false;
    uint32_t *votes = memset(search->votes.items, 0, count * sizeof *votes),
             *turned = memset(search->turned_distances.items, 0, count * sizeof *turned);
    search->votes.count = count;
    /* The table's earlier entries must be out of reach, even once positions have wrapped. */
    if (search->epoch > INT32_MAX / 2) {
        memset(search->words.last, 0,
               sizeof(uint32_t) << search->words.length * search->words.letter_bits);
        search->epoch = 0;
    }
    const size_t found =
        abelrun_find_recurrences(&search->words, scene->strand->letters + span.from, count,
                                 search->epoch + 1, (uint32_t)count, search->recurrences.items);
    search->epoch += (uint32_t)count;
    for (size_t i = 0; i < found; i++) {
        const struct recurrence each = search->recurrences.items[i];
        if (each.distance > each.offset)
            continue;
        const uint32_t before = turned[each.offset - each.distance];
        const uint8_t *word = scene->strand->letters + span.from + each.offset;
        const bool is_same = matching_length(word, each.distance, length) == length;
        /* A word that is its own reverse says nothing of direction. */
        if (is_same)
            votes[each.distance] += memcmp(word,
                                           scene->turned->letters + scene->strand->length -
                                               span.from - each.offset - length,
                                           (size_t)length) != 0;
        else if (before)
            votes[(each.distance + before) / 2]++;
        turned[each.offset] = is_same ? 0 : each.distance;
    }
    return true;
}

/* The length with most votes, which are then forgotten with those near it; or 0. */
static ptrdiff_t take_unit(struct array_search *search, const struct scene *scene)
{
    uint32_t *votes = search->votes.items, most = (uint32_t)REVERSAL.least_votes - 1;
    const ptrdiff_t end =
        LESSER((ptrdiff_t)search->votes.count, LESSER(scene->longest_unit, REVERSAL.usual_arm) + 1);
    ptrdiff_t best = 0;
    for (ptrdiff_t unit = REVERSAL.least_unit; unit < end; unit++) {
        if (votes[unit] > most && (ptrdiff_t)votes[unit] * REVERSAL.letters_per_vote >= unit)
            most = votes[best = unit];
    }
    const ptrdiff_t slack = lag_slack((uint32_t)best);
    for (ptrdiff_t unit = best - slack; unit <= best + slack && unit < end; unit++)
        votes[unit] = 0;
    return best;
}

/* One side of an array. It goes rightwards. */
struct side {
    const struct strand *strand;
    struct motif motifs[2]; /* the second is turned */
    ptrdiff_t limit;
    struct estimate estimate;
};

/* The most edits that so many letters can have for this cost. */
static int32_t most_edits_for(const struct model *model, ptrdiff_t letters, int64_t cost)
{
    int32_t most = -1;
    for (const struct price *price = &model->levels[USUAL]; price <= &model->levels[SATELLITE];
         price++)
        if (cost >= section_cost(price, letters, 0))
            most = GREATER(most, (int32_t)(cost - section_cost(price, letters, 0)) /
                                     (int32_t)price->edit);
    return cost < 0 ? -1 : GREATER(most, 0);
}

/* Aligns a whole copy from its start on, and sets its end. Returns what it saves, if that may be
 * over `least`. */
static int64_t align_copy(struct aligner *aligner, const struct side *side, int64_t least,
                          struct copy *copy)
{
    const struct motif motif = side->motifs[copy->is_turned];
    const struct model *model = side->strand->model;
    const ptrdiff_t from = copy->span.from;
    const int64_t fee = REVERSAL.copy_bits * BIT,
                  plain = estimated_price(
                      side->strand, side->estimate,
                      (struct span){from, LESSER(from + motif.period, side->limit)});
    const int32_t most_edits = most_edits_for(model, motif.period, plain - fee - least);
    if (most_edits < 0)
        return IMPOSSIBLE;
    aligner_start(aligner, side->strand, motif, (struct anchor){from, -from});
    const struct copy_end end = abelrun_aligner_reach_copy(aligner, side->limit, most_edits);
    if (!(copy->span.to = end.position))
        return IMPOSSIBLE;
    return estimated_price(side->strand, side->estimate, copy->span) -
           least_cost(model, span_length(copy->span), end.edits) - fee;
}

/* Gives a copy the edits of its alignment. False if it has none that stays in one copy. */
static bool trace_copy(struct aligner *aligner, struct scene *scene, struct copy *copy)
{
    const bool is_copy = abelrun_aligner_finish_copy(aligner, copy->span.to);
    struct alignment path = aligner->traced;
    if (!note_memory(
            &scene->is_out_of_memory,
            !aligner->is_out_of_memory &&
                (!is_copy || abelrun_alignment_copy_to(&path, path.strand, &scene->arena))) ||
        !is_copy)
        return false;
    FOR_EACH_EDIT (edit, &path)
        edit->place -= (int32_t)(2 * copy->span.from);
    *copy = (struct copy){path.span, copy->is_turned, path.edits, path.edit_count};
    return true;
}

/* Where the motif's first letters stand best within a spacer's length; 0 if nowhere. */
static ptrdiff_t find_spacer(const struct scene *scene, const struct side *side, ptrdiff_t from,
                             bool is_turned)
{
    const ptrdiff_t most =
        LESSER(LESSER(scene->longest_spacer, REVERSAL.far_spacer), side->limit - from);
    return (ptrdiff_t)side->strand->model->settings->kernels
        ->find_best_shift(side->motifs[is_turned].columns, side->strand->letters + from,
                          (size_t)most + 1, (unsigned)TUNING.probe_matches)
        .shift;
}

/* The copy from a position on, or after a spacer, that saves most. Returns that, if it is over
 * `least`. Its span is on that side. */
static int64_t next_copy(struct array_search *search, struct scene *scene, const struct side *side,
                         ptrdiff_t from, int64_t least, struct copy *best)
{
    int64_t most = least;
    size_t spare = 0;
    /* One that saves half of what it could leaves little for a spacer to gain. */
    const int64_t enough = side->motifs->period * side->strand->model->uniform_bits / 2;
    for (int choice = 0; choice < 4 && (choice < 2 || most < enough); choice++) {
        const ptrdiff_t spacer = choice < 2 ? 0 : find_spacer(scene, side, from, choice % 2);
        /* A short motif fits at many places, and a spacer may not skip a copy. */
        if (choice >= 2 && (!spacer || (most > 0 && spacer >= side->motifs->period / 2)))
            continue;
        struct copy copy = {{from + spacer}, choice % 2};
        const int64_t fee = spacer_price(side->strand->model, spacer),
                      gain = align_copy(&search->aligners[spare], side, most + fee, &copy) - fee;
        scene->array_work += side->motifs->period;
        if (gain <= most)
            continue;
        *best = copy;
        most = gain;
        spare ^= 1;
    }
    return most > least && trace_copy(&search->aligners[spare ^ 1], scene, best) ? most
                                                                                 : IMPOSSIBLE;
}

/* X-drop extension. It adds the copies as the scene's strand has them. */
static void add_copies(struct array_search *search, struct scene *scene, struct side *side,
                       ptrdiff_t from)
{
    const bool is_leftwards = side->strand != scene->strand;
    const size_t first = search->copies.count;
    const int64_t most_drop = TUNING.locus_bits * BIT;
    size_t kept = first;
    struct copy copy;
    ptrdiff_t estimated = 0;
    for (int64_t drop = 0; search->copies.count - first < search->most_copies;) {
        if (search->copies.count == first || from > estimated + TUNING.gc_radius / 2)
            side->estimate = abelrun_estimate(
                side->strand, LESSER((estimated = from) + side->motifs->period / 2, side->limit));
        if ((drop -= next_copy(search, scene, side, from, drop - most_drop, &copy)) >= most_drop)
            break;
        /* The array turns at the boundary, where the motif was taken from the right. */
        if (is_leftwards && search->copies.count == first && !copy.is_turned)
            break;
        from = copy.span.to;
        if (copy.is_turned != is_leftwards)
            abelrun_flip_edits(&copy);
        copy.span = is_leftwards ? mirrored(side->strand, copy.span) : copy.span;
        if (!note_memory(&scene->is_out_of_memory, ARRAY_PUSH(&search->copies, copy)))
            break;
        kept = drop < 0 ? search->copies.count : kept;
        drop = GREATER(drop, 0);
    }
    search->copies.count = kept;
}

/* The array of a motif in which a copy starts at a position. */
static struct reversal array_of(struct array_search *search, struct scene *scene,
                                struct motif motif, ptrdiff_t boundary)
{
    const struct strand *strand = scene->strand;
    const struct motif turned = abelrun_turned_motif(scene, motif);
    if (!turned.period)
        return (struct reversal){0};
    search->copies.count = 0;
    add_copies(search, scene,
               &(struct side){other_strand(strand),
                              {reversed_motif(motif), reversed_motif(turned)},
                              strand->length - scene->limits.from},
               strand->length - boundary);
    ARRAY_REVERSE(struct copy, search->copies.items, search->copies.count);
    const size_t leftwards = search->copies.count;
    if (!leftwards)
        return (struct reversal){0};
    add_copies(search, scene, &(struct side){strand, {motif, turned}, scene->limits.to}, boundary);
    const struct copy *copies = search->copies.items;
    const size_t count = search->copies.count;
    if (count < 3 || leftwards == count ||
        copies[leftwards - 1].is_turned == copies[leftwards].is_turned ||
        copies[leftwards].span.from - copies[leftwards - 1].span.to > scene->longest_spacer)
        return (struct reversal){0};
    struct reversal array = {motif, arena_copy(&scene->arena, copies, count * sizeof *copies),
                             count};
    return note_memory(&scene->is_out_of_memory, array.copies) &&
                   abelrun_score_reversal(scene, &array)
               ? array
               : (struct reversal){0};
}

/* The commonest letter before the copies, or after them, as the motif reads. */
static uint8_t letter_beside(const struct scene *scene, const struct reversal *array, bool is_after)
{
    const struct model *model = scene->strand->model;
    uint32_t counts[ABELRUN_LETTERS + 1] = {0};
    for (const struct copy *copy = array->copies; copy < array->copies + array->count; copy++) {
        const struct span span = copy->is_turned ? mirrored(scene->strand, copy->span) : copy->span;
        const uint8_t *letters = (copy->is_turned ? scene->turned : scene->strand)->letters;
        counts[model->code_of[letters[is_after ? span.to : span.from - 1]]]++;
    }
    size_t best = 0;
    for (size_t code = 1; code < model->settings->alphabet.size; code++)
        best = counts[code] > counts[best] ? code : best;
    return model->set_of[best];
}

/* Replaces `*best` if these columns do better from this boundary. */
static struct reversal try_motif(struct array_search *search, struct scene *scene,
                                 const uint8_t *columns, size_t period, ptrdiff_t boundary,
                                 struct reversal *best)
{
    if (period < (size_t)REVERSAL.least_unit || period > (size_t)scene->longest_unit)
        return (struct reversal){0};
    const struct motif motif =
        abelrun_whole_motif(&scene->arena, scene->strand->model, columns, period);
    const struct reversal array = note_memory(&scene->is_out_of_memory, motif.period)
                                      ? array_of(search, scene, motif, boundary)
                                      : (struct reversal){0};
    *best = array.count && array.score > best->score ? array : *best;
    return array;
}

/* Votes cannot tell a motif's first column from its last, and letters in a spacer have none. So
 * each end is moved by a letter, for as long as that pays. */
static void move_ends(struct array_search *search, struct scene *scene, ptrdiff_t boundary,
                      struct reversal *best)
{
    static const ptrdiff_t moves[][2] = {{-1, 0}, {0, 1}, {1, 0}, {0, -1}, {1, 1}, {-1, -1}};
    for (size_t made = 0, failed = 0;
         failed < COUNT_OF(moves) && made < (size_t)REVERSAL.false_spacer;) {
        const struct reversal before = *best;
        const ptrdiff_t period = before.motif.period, *move = moves[failed];
        uint8_t *columns = arena_take(&scene->arena, (size_t)period + 2);
        if (!note_memory(&scene->is_out_of_memory, columns))
            return;
        columns[0] = letter_beside(scene, &before, false);
        memcpy(columns + 1, before.motif.columns, (size_t)period);
        columns[period + 1] = letter_beside(scene, &before, true);
        try_motif(search, scene, columns + 1 + move[0], (size_t)(period + move[1] - move[0]),
                  boundary, best);
        made += best->score > before.score;
        failed = best->score > before.score ? 0 : failed + 1;
    }
}

/* Goes from the letters of one copy to the array of their consensus, and keeps the best. */
static void try_unit(struct array_search *search, struct scene *scene, struct span copy,
                     struct reversal *best)
{
    const uint8_t *columns = scene->strand->letters + copy.from;
    size_t period = (size_t)span_length(copy);
    struct reversal own = {0};
    for (int round = 0; round <= REVERSAL.rounds && span_holds(scene->limits, copy); round++) {
        const struct reversal array = try_motif(search, scene, columns, period, copy.from, &own);
        struct strand joined;
        struct alignment path;
        if (!array.count || !abelrun_join_copies(scene, &array, &joined, &path) ||
            !note_memory(&scene->is_out_of_memory,
                         abelrun_consensus(&search->consensus, path, true)) ||
            !search->consensus.has_changed)
            break;
        columns = search->consensus.columns.items;
        period = search->consensus.columns.count;
    }
    *best = own.score > best->score ? own : *best;
}

struct reversal abelrun_sample_array(struct array_search *search, struct scene *scene,
                                     const struct reversal *pair, ptrdiff_t *boundary)
{
    const struct span arm = pair->copies[1].span, spacer = {pair->copies->span.to, arm.from};
    const ptrdiff_t start =
        span_length(spacer) <= REVERSAL.false_spacer ? span_middle(spacer) : arm.from;
    const ptrdiff_t reach =
        2 * LESSER(span_length(arm), REVERSAL.usual_arm) + span_length(spacer) + 2 * BAND;
    struct reversal best = {0}, spaced = {0};
    search->most_copies = (size_t)REVERSAL.sample_copies;
    /* The wider the spacer, the more weak pairs chance gives. */
    if (span_length(spacer) >
            (pair->score < REVERSAL.bridging_bits * BIT ? REVERSALS_SPACER : REVERSAL.far_spacer) ||
        !note_memory(
            &scene->is_out_of_memory,
            vote_on_units(search, scene, span_shared(span_widened(spacer, reach), scene->limits))))
        return best;
    for (ptrdiff_t tried = 0, unit;
         tried < REVERSAL.tried_units && (unit = take_unit(search, scene)); tried++) {
        try_unit(search, scene, (struct span){start, start + unit}, &best);
        /* With spacers, words are further apart than the unit is long. */
        if (tried == 0 && span_length(spacer) > 0 && span_length(arm) <= REVERSAL.usual_arm)
            try_unit(search, scene, arm, &spaced);
    }
    *boundary = spaced.score > best.score ? arm.from : start;
    return spaced.score > best.score ? spaced : best;
}

static bool has_wide_spacer(const struct reversal *reversal)
{
    for (size_t i = 1; i < reversal->count; i++)
        if (reversal->copies[i].span.from - reversal->copies[i - 1].span.to > REVERSALS_SPACER)
            return true;
    return false;
}

void abelrun_complete_array(struct array_search *search, struct scene *scene, ptrdiff_t boundary,
                            struct reversal *array)
{
    /* Copies far apart are mostly transposons, whose ends are too ragged for a letter to matter. */
    if (!has_wide_spacer(array))
        move_ends(search, scene, boundary, array);
    search->most_copies = SIZE_MAX;
    if (array->count > (size_t)REVERSAL.sample_copies)
        try_motif(search, scene, array->motif.columns, array->motif.period, boundary, array);
}
