/* Everything in docs/loci-model.md but the aligner, on a whole record at once. */
#include "loci_oracle.h"

#include <math.h>

#define CODES (ABELRUN_LETTERS + 1)

struct walk {
    long position, score, blocks, copies, errors, echoes;
};

struct candidate {
    bool is_shuffled;
    long start, end, score, period, gain, errors, counts[CODES];

    const char *motif;
    long first_column;
    struct slow_aligner aligner; /* without its edits */
    struct progress result;

    long anchor, head, tail, tract_score;
    struct walk back, forth;
};

struct state {
    const struct sequence *sequence;
    const abelrun_options *options;
    long longest;
    long *lags, *chains; /* at each position; 0 for none */
    long seed, left, right, fence;
    struct candidate previous, surveyed;
};

static void *zeroed(long count, size_t size)
{
    void *memory = calloc((size_t)count + 1, size);
    if (!memory)
        abort();
    return memory;
}

static long units(double bits)
{
    return (long)(bits * 64 + 0.5);
}

/* ---- Seeds ---- */

static long matches_at(const struct state *state, long from, long count, long lag)
{
    long matches = 0;
    for (long i = from; i < from + count; i++)
        matches += code_at(state->sequence, i) &&
                   code_at(state->sequence, i) == code_at(state->sequence, i - lag);
    return matches;
}

static long nearest_lag(const struct state *state, long x, long word)
{
    for (long lag = 1; lag <= LESSER(state->longest, x + 1); lag++) {
        long i = 1;
        while (i <= word && GREATER(code_at(state->sequence, x - i), 1) ==
                                GREATER(code_at(state->sequence, x - lag - i), 1))
            i++;
        if (i > word)
            return lag;
    }
    return 0;
}

static long seed_lag(const struct state *state, long x, long word_bits)
{
    long letter_bits = GREATER(lg(state->sequence->size), 1);
    long word = (word_bits + letter_bits - 1) / letter_bits, centre = x - word / 2;
    long lag = nearest_lag(state, x, word);
    if (!lag || lag > x || matches_at(state, x - word, word, lag) < word)
        return 0;
    if (lag <= 32)
        return matches_at(state, centre - 8, 16, lag) >= 12 ? lag : 0;
    return matches_at(state, centre - 16, 32, lag) >= (lag <= 64 ? 22 : 25) &&
                   matches_at(state, x - word - 1, 1, lag) && nearest_lag(state, x - 1, word) == lag
               ? lag
               : 0;
}

static void count_codes(const struct state *state, long from, long count, long counts[CODES])
{
    for (long i = from; i < from + count; i++)
        counts[code_at(state->sequence, i)]++;
}

/* How many letters from a boundary on, up to `most`, the counts have room for. */
static long fitting(const struct state *state, const long counts[CODES], long from, long step,
                    long most)
{
    long used[CODES] = {0}, taken = 0;
    for (; taken < most; taken++) {
        int code = code_at(state->sequence, step > 0 ? from + taken : from - 1 - taken);
        if (++used[code] > counts[code])
            break;
    }
    return taken;
}

static long chain_period(const struct state *state, long x)
{
    for (long period = 2; period <= LESSER(state->longest, 24); period++) {
        long counts[CODES] = {0}, blocks = 1;
        long needed = period <= 3 ? 10 : period <= 9 ? (36 + period - 1) / period : 4;
        count_codes(state, x - period, period, counts);
        if (counts[0] || counts[code_at(state->sequence, x - 1)] == period)
            continue;
        while (blocks < needed && fitting(state, counts, x - blocks * period, -1, period) == period)
            blocks++;
        if (blocks == needed)
            return period;
    }
    return 0;
}

static bool is_seed(const struct state *state, long x)
{
    return x <= state->sequence->length && (state->lags[x] || state->chains[x]);
}

static long left_limit(const struct state *state, long period)
{
    const struct candidate *previous = &state->previous;
    if (previous->end < state->seed - 128 || previous->end - previous->start < period + 64)
        return state->left;
    return GREATER(state->left, previous->end - LESSER(2 * period, 16));
}

static bool is_sound(const struct state *state, const struct candidate *candidate)
{
    return candidate->score >= BITS(10) && candidate->end >= state->seed;
}

/* ---- Tandem candidates ---- */

static abelrun_vector vector_of_counts(const struct state *state, const long counts[CODES])
{
    abelrun_vector vector = {{0}};
    for (int code = 1; code <= state->sequence->size; code++)
        vector.counts[letter_of_code(state->options, code) - 'A'] = (uint32_t)counts[code];
    return vector;
}

/* Takes `letters` and frees it. */
static void set_motif(const struct state *state, struct candidate *candidate, char *letters)
{
    size_t length = strlen(letters), period = 1;
    while (length % period || memcmp(letters, letters + period, length - period) != 0)
        period++;
    letters[period] = '\0';
    candidate->motif = lasting_copy(letters);
    candidate->period = (long)period;
    memset(candidate->counts, 0, sizeof candidate->counts);
    for (size_t i = 0; i < period; i++)
        candidate->counts[(int)letters[i]]++;
    abelrun_vector vector = vector_of_counts(state, candidate->counts);
    candidate->gain =
        units(fmax(0, oracle_bits(&vector, state->options, true) / (double)period - 0.04));
    free(letters);
}

static struct slow_aligner new_aligner(const struct state *state, const struct candidate *candidate,
                                       long origin, long column, long credit)
{
    struct progress start = {.columns = column};
    return (struct slow_aligner){
        state->sequence, origin, 1,     candidate->motif,   candidate->period, candidate->gain,
        credit,          start,  start, .before_lap = start};
}

static struct progress result_of(const struct slow_aligner *aligner)
{
    return aligner->is_taken_back ? aligner->taken_back : aligner->best;
}

static void align_forwards(const struct state *state, struct candidate *candidate, long goal)
{
    struct slow_aligner *aligner = &candidate->aligner;
    slow_align(aligner, LESSER(goal, state->fence) - candidate->start);
    long position = candidate->start + aligner->now.letters;
    aligner->has_ended |= position >= state->fence && position < goal;
}

static void align_from_anchor(const struct state *state, struct candidate *candidate, long left,
                              long credit)
{
    long period = candidate->period;
    char *reversed = zeroed(period, 1);
    for (long i = 0; i < period; i++)
        reversed[i] = candidate->motif[period - 1 - i];
    struct slow_aligner backwards = new_aligner(state, candidate, candidate->anchor - 1, 0, credit);
    backwards.direction = -1;
    backwards.motif = reversed;
    slow_align(&backwards, candidate->anchor - left);
    struct progress back = result_of(&backwards);
    free(backwards.edits.items);
    free(reversed);

    candidate->start = candidate->anchor - back.letters;
    candidate->first_column = (period - back.columns % period) % period;
    free(candidate->aligner.edits.items);
    candidate->aligner = new_aligner(state, candidate, candidate->start, candidate->first_column,
                                     GREATER(credit, back.score));
    align_forwards(state, candidate, candidate->anchor);
}

static char commonest(const long votes[CODES], long *total)
{
    int best = 1;
    for (int code = 1; code < CODES; code++) {
        *total += votes[code];
        best = votes[code] > votes[best] ? code : best;
    }
    return (char)best;
}

static char *voted_motif(const struct candidate *candidate)
{
    const struct slow_aligner *aligner = &candidate->aligner;
    long period = candidate->period;
    char *motif = zeroed(2 * period, 1), *next = motif;
    for (long column = 0; column < period; column++) {
        long copies = 0, deletions = 0, insertions = 0, substitutions = 0;
        long inserted[CODES] = {0}, substituted[CODES] = {0};
        for (long at = column; at < aligner->best.columns; at += period)
            copies += at >= candidate->first_column;
        for (size_t i = 0; i < aligner->edits.count; i++) {
            const struct slow_edit *edit = &aligner->edits.items[i];
            if (edit->columns >= aligner->best.columns)
                continue;
            if (edit->deleted)
                deletions += (column + period - edit->column) % period < edit->deleted;
            else if (edit->column == column)
                (edit->inserted ? inserted : substituted)[edit->letter]++;
        }
        char extra = commonest(inserted, &insertions),
             other = commonest(substituted, &substitutions);
        if (2 * insertions > copies)
            *next++ = extra;
        if (2 * deletions <= copies)
            *next++ = (char)(substituted[(int)other] > copies - substitutions - deletions
                                 ? other
                                 : candidate->motif[column]);
    }
    return motif;
}

static void measure(const struct state *state, struct candidate *candidate)
{
    struct progress result = result_of(&candidate->aligner), whole = result;
    long period = candidate->period, two_copies = candidate->first_column + 2 * period;
    if (two_copies - result.columns <= LESSER(period / 4, 16)) {
        for (int code; whole.columns < two_copies &&
                       (code = code_at(state->sequence, candidate->start + whole.letters));
             whole.columns++, whole.letters++) {
            bool matches = code == candidate->motif[whole.columns % period];
            whole.score += matches ? candidate->gain : -BITS(2);
            ++*(matches ? &whole.matches : &whole.errors);
        }
    }
    candidate->result = result = whole.columns == two_copies ? whole : result;
    candidate->end = candidate->start + result.letters;
    candidate->errors = result.errors;
    candidate->score = result.columns < two_copies ? 0 : result.score - period * candidate->gain;
    free(candidate->aligner.edits.items);
    memset(&candidate->aligner.edits, 0, sizeof candidate->aligner.edits);
}

static struct candidate tandem_candidate(const struct state *state, long anchor, long lag)
{
    struct candidate candidate = {.anchor = anchor};
    const struct slow_aligner *aligner = &candidate.aligner;
    char *letters = zeroed(lag, 1);
    for (long i = 0; i < lag; i++)
        letters[i] = (char)GREATER(code_at(state->sequence, anchor - lag + i), 1);
    for (long round = 1, credit = 0; letters; round++, credit = aligner->best.score) {
        set_motif(state, &candidate, letters);
        align_from_anchor(state, &candidate, LESSER(left_limit(state, candidate.period), anchor),
                          credit);
        if (aligner->has_ended && candidate.start + aligner->now.letters < anchor)
            align_from_anchor(state, &candidate, candidate.start + aligner->now.letters, credit);
        align_forwards(state, &candidate, state->right);
        letters = voted_motif(&candidate);
        if (round == 5 || aligner->edits.count < 2 || !*letters ||
            strcmp(letters, candidate.motif) == 0 ||
            aligner->best.columns - candidate.first_column < 5 * candidate.period / 2) {
            free(letters);
            letters = NULL;
        }
    }
    measure(state, &candidate);
    return candidate;
}

/* ---- Shuffled candidates ---- */

static long blocks_ahead(const struct state *state, const struct candidate *candidate, long from,
                         long step)
{
    long period = candidate->period, blocks = 0;
    while (blocks < 4 &&
           fitting(state, candidate->counts, from + step * blocks * period, step, period) == period)
        blocks++;
    return blocks;
}

static bool skip(const struct state *state, const struct candidate *candidate, struct walk *now,
                 const struct walk *best, long step)
{
    long period = candidate->period, chosen = 0, chosen_cost = 0, best_value = 0;
    for (long s = 1, outside = 0; s <= 120; s++) {
        long passed = step > 0 ? now->position + s - 1 : now->position - s;
        if ((outside = code_at(state->sequence, passed) ? 0 : outside + 1) == 10)
            break;
        long cost = BITS(4 + 2 * (s / period) + (s % period ? lg(period) : 0));
        long blocks = blocks_ahead(state, candidate, now->position + step * s, step);
        if (blocks &&
            best->score - (now->score - cost) <= LESSER(BITS(14) + best->score / 8, BITS(40)) &&
            (!chosen || blocks * candidate->gain - cost > best_value)) {
            chosen = s;
            chosen_cost = cost;
            best_value = blocks * candidate->gain - cost;
        }
    }
    long copies = (2 * chosen + period) / (2 * period);
    if (!chosen || labs(now->position - best->position) > reach(period))
        return false;
    now->position += step * chosen;
    now->score -= chosen_cost;
    now->copies += copies;
    now->errors += GREATER(copies, 1);
    return true;
}

static struct walk walk(const struct state *state, const struct candidate *candidate, long step,
                        long limit)
{
    struct walk now = {candidate->anchor}, best = now;
    long period = candidate->period;
    while (step * now.position < step * limit &&
           (blocks_ahead(state, candidate, now.position, step) ||
            skip(state, candidate, &now, &best, step))) {
        now.echoes += matches_at(state, now.position, period, period) == period;
        now.position += step * period;
        now.score += candidate->gain;
        now.blocks++;
        now.copies++;
        best = now.score > best.score ? now : best;
    }
    return best;
}

static struct candidate shuffled_candidate(const struct state *state, long anchor, long right)
{
    long period = state->chains[anchor];
    struct candidate made = {.is_shuffled = true, .period = period, .anchor = anchor};
    count_codes(state, anchor - period, period, made.counts);
    abelrun_vector vector = vector_of_counts(state, made.counts);
    made.gain = units(oracle_bits(&vector, state->options, false));
    made.back = walk(state, &made, -1, left_limit(state, period));
    made.forth = walk(state, &made, 1, LESSER(right, state->fence));
    made.head = fitting(state, made.counts, made.back.position, -1, period - 1);
    made.tail = fitting(state, made.counts, made.forth.position, 1, period - 1);
    made.start = made.back.position - made.head;
    made.end = made.forth.position + made.tail;
    made.errors = made.back.errors + made.forth.errors;
    made.score = made.back.score + made.forth.score - made.gain - BITS(8);
    double own = lgamma((double)period + 1);
    for (int code = 1; code < CODES; code++)
        if (made.counts[code])
            own += (double)made.counts[code] * log((double)made.counts[code] / (double)period) -
                   lgamma((double)made.counts[code] + 1);
    made.tract_score =
        made.score + BITS(22) +
        (units(-own / log(2)) - made.gain) * (made.back.blocks + made.forth.blocks - 1);
    return made;
}

/* ---- The contest ---- */

static long length_of(const struct candidate *candidate)
{
    return candidate->end - candidate->start;
}

/* Returns the lag's strength in the surveyed candidate, and finds its challenger's anchor. */
static long strength(const struct state *state, long lag, long *anchor)
{
    const struct candidate *surveyed = &state->surveyed;
    long length = length_of(surveyed), width = LESSER(32, length / 2);
    long samples = LESSER(16, length / width - 1), total = 0, most = 0;
    for (long i = 0; i < samples && lag <= LESSER(state->longest, length / 2); i++) {
        long end = surveyed->end - i * ((length - width) / samples);
        if (end - lag < surveyed->start)
            break;
        long matches = matches_at(state, end - width, width, lag);
        total += GREATER(0, 2 * matches - width);
        if (anchor && matches >= most - 3)
            *anchor = GREATER(state->left, LESSER(end, state->right));
        most = GREATER(most, matches);
    }
    return total;
}

static long strongest_lag(const struct state *state, long longest)
{
    long best = 0, most = 0;
    for (long lag = 1; lag <= LESSER(longest, state->longest); lag++) {
        long own = strength(state, lag, NULL);
        best = own > most ? lag : best;
        most = GREATER(most, own);
    }
    return best;
}

static struct candidate challenger(const struct state *state, long lag)
{
    long anchor = 0;
    strength(state, lag, &anchor);
    return tandem_candidate(state, anchor, lag);
}

static long matching_share(const struct candidate *longer)
{
    return longer->score * (180 - LESSER(longer->period, 70)) / 200;
}

static bool fits(const struct candidate *shorter, const struct candidate *longer)
{
    return length_of(shorter) >= 2 * longer->period &&
           shorter->start - longer->start <= longer->period &&
           shorter->errors * length_of(longer) <= longer->errors * length_of(shorter);
}

static void lengthen(const struct state *state, struct candidate *holder)
{
    long lag = strongest_lag(state, state->longest);
    if (!lag || 8 * strength(state, lag, NULL) <= 9 * strength(state, holder->period, NULL))
        return;
    struct candidate other = challenger(state, lag);
    if (is_sound(state, &other) &&
        (3 * other.period < 4 * holder->period
             ? other.score > holder->score
             : matching_share(&other) > holder->score && !fits(holder, &other)))
        *holder = other;
}

static void shorten(const struct state *state, struct candidate *holder)
{
    long needed = matching_share(holder), top = strongest_lag(state, state->longest);
    for (long lag; (lag = strongest_lag(state, 3 * holder->period / 4)) &&
                   4 * strength(state, lag, NULL) >= strength(state, top, NULL);) {
        struct candidate other = challenger(state, lag);
        if (!is_sound(state, &other) || other.period >= holder->period ||
            !(fits(&other, holder) || other.score >= needed))
            return;
        *holder = other;
    }
}

/* Where it ends; 0 if there is none. */
static long typical_chain(const struct state *state, const struct candidate *candidate)
{
    long counts[25] = {0}, firsts[25] = {0}, most = 1;
    for (long x = LESSER(candidate->end, state->seed + 128); x >= state->seed; x--) {
        long period = state->chains[x];
        firsts[period] = x;
        counts[period] += period > 0;
        most = GREATER(most, counts[period]);
    }
    for (long period = 2; period <= 24; period++)
        if (2 * counts[period] >= most)
            return firsts[period];
    return 0;
}

static bool counts_explain_better(const struct candidate *shuffled, const struct candidate *tandem)
{
    return 3 * (shuffled->back.echoes + shuffled->forth.echoes) <=
               2 * (shuffled->back.blocks + shuffled->forth.blocks) &&
           shuffled->tract_score >= BITS(20) &&
           (shuffled->score > tandem->score ||
            (shuffled->score >= BITS(25) && 4 * length_of(shuffled) >= 3 * length_of(tandem) &&
             4 * shuffled->errors + 6 <= tandem->errors));
}

static void contest_of_tandem_seed(struct state *state, struct candidate *holder)
{
    if (!holder->errors && length_of(holder) >= 3 * holder->period)
        return;
    state->surveyed = *holder;
    lengthen(state, holder);
    shorten(state, holder);
    long chain = holder->errors >= 3 ? typical_chain(state, holder) : 0;
    if (!chain)
        return;
    struct candidate other = shuffled_candidate(state, chain, state->right);
    if (counts_explain_better(&other, holder))
        *holder = other;
}

static void contest_of_shuffled_seed(struct state *state, struct candidate *holder)
{
    long chain = typical_chain(state, holder);
    if (state->chains[chain] != holder->period) {
        struct candidate other = shuffled_candidate(state, chain, state->right);
        *holder = other.score > holder->score ? other : *holder;
    }
    state->surveyed = *holder;
    long lag = strongest_lag(state, state->longest);
    if (!lag)
        return;
    struct candidate other = challenger(state, lag);
    if (counts_explain_better(holder, &other))
        return;
    *holder = other;
    if (is_sound(state, holder))
        shorten(state, holder);
}

/* ---- The final score, and the search ---- */

static double share(const struct state *state, const struct candidate *locus, long flank, int code)
{
    long counts[CODES] = {0};
    count_codes(state, locus->start - flank, flank, counts);
    count_codes(state, locus->end, flank, counts);
    return (double)(counts[code] + 1) / (double)(2 * flank - counts[0] + state->sequence->size);
}

static long final_score(const struct state *state, const struct candidate *locus)
{
    double near = 0, wide = 0, block = lgamma((double)locus->period + 1) / log(2);
    for (int code = 1; code <= state->sequence->size; code++) {
        double count = (double)locus->counts[code], in_wide = share(state, locus, 192, code);
        near += count * share(state, locus, 32, code) / (double)locus->period;
        wide += count * in_wide / (double)locus->period;
        block += count * log2(fmin(in_wide, 0.5)) - lgamma(count + 1) / log(2);
    }
    if (locus->is_shuffled)
        return LESSER(locus->tract_score,
                      locus->score + LESSER(0, units(-block) - locus->gain) *
                                         (locus->back.blocks + locus->forth.blocks - 1));
    long gain = units(-log2(fmin(0.5, fmax(near, wide))) - 0.04);
    return locus->score + (gain - locus->gain) * (locus->result.matches - locus->period);
}

static abelrun_run described(const struct state *state, const struct candidate *locus)
{
    long period = locus->period, columns = locus->result.columns - locus->first_column;
    long good = locus->is_shuffled ? length_of(locus) - locus->errors : locus->result.matches;
    char *motif = zeroed(period, 1);
    for (long i = 0; !locus->is_shuffled && i < period; i++)
        motif[i] = letter_of_code(state->options, locus->motif[(locus->first_column + i) % period]);
    abelrun_run run = {
        .start = (uint64_t)locus->start,
        .end = (uint64_t)locus->end,
        .copies = (uint64_t)(locus->is_shuffled ? locus->back.copies + locus->forth.copies
                                                : columns / period),
        .score_tenths = (uint64_t)((double)GREATER(0, final_score(state, locus)) / 64 * 10 + 0.5),
        .head = (uint32_t)locus->head,
        .tail = (uint32_t)(locus->is_shuffled ? locus->tail : columns % period),
        .period = (uint32_t)period,
        .vector = vector_of_counts(state, locus->counts),
        .kind = locus->is_shuffled ? ABELRUN_KIND_SHUFFLED : ABELRUN_KIND_TANDEM,
        .motif = locus->is_shuffled ? NULL : lasting_copy(motif),
        .identity_tenths = (uint16_t)(1000 * good / (good + locus->errors)),
        .strand = '.'};
    free(motif);
    return run;
}

static void set_limits(struct state *state, long x)
{
    state->seed = state->fence = x;
    state->left = GREATER(0, x - reach(state->lags[x]));
    state->right = x + reach(state->lags[x]);
    for (bool has_seed = true; has_seed;) {
        has_seed = false;
        for (long i = 0; i < 512; i++)
            has_seed |= is_seed(state, ++state->fence);
    }
}

static struct candidate followed(const struct state *state, const struct candidate *winner)
{
    if (winner->is_shuffled)
        return shuffled_candidate(state, winner->anchor, state->fence);
    struct candidate whole = *winner;
    align_forwards(state, &whole, state->fence);
    measure(state, &whole);
    return is_sound(state, &whole) ? whole : *winner;
}

void oracle_loci(const struct sequence *sequence, const struct question *question, run_list *loci)
{
    struct state state = {sequence, &question->options, question->last,
                          zeroed(sequence->length, sizeof(long)),
                          zeroed(sequence->length, sizeof(long))};
    for (long x = 0; x <= sequence->length; x++) {
        state.chains[x] = chain_period(&state, x);
        if (!(state.lags[x] = seed_lag(&state, x, 12)) && state.longest > 2000 &&
            seed_lag(&state, x, 20) > 1000)
            state.lags[x] = seed_lag(&state, x, 20);
    }
    for (long x = 0, failed = 0, failed_until = 0; x <= sequence->length; x++) {
        long lag = state.lags[x], name = lag ? lag : -state.chains[x];
        if (!name || (name == failed && x <= failed_until))
            continue;
        set_limits(&state, x);
        struct candidate own =
            lag ? tandem_candidate(&state, x, lag) : shuffled_candidate(&state, x, state.right);
        struct candidate winner = own;
        if (is_sound(&state, &own))
            (lag ? contest_of_tandem_seed : contest_of_shuffled_seed)(&state, &winner);
        if (!is_sound(&state, &winner)) {
            failed = name;
            failed_until = own.end;
            continue;
        }
        state.previous = followed(&state, &winner);
        x = state.previous.end;
        abelrun_run run = described(&state, &state.previous);
        if (run.period >= question->first && run.period <= question->last &&
            run.identity_tenths >= 10 * question->options.min_identity)
            add_if_it_passes(loci, &run, &question->options);
    }
    free(state.lags);
    free(state.chains);
}
