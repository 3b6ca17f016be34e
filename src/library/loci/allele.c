/* A catalogue says which motifs to expect, so no seed is needed: each is aligned to all the
 * letters, and the usual parse divides the letters among them. The prices differ from those of a
 * search in two ways. A known motif is cheap to enter, so two copies of it show. And between two
 * flanks it is unique sequence that has a fee, so an error near an end cuts no copy off.
 *
 * If many bits are left unexplained, the search for loci proposes other motifs, and the letters are
 * divided again. */
#include "library/loci/allele.h"

#include "library/common/canonical.h"
#include "library/common/defaults.h"
#include "library/loci/decode/aligner.h"
#include "library/loci/decode/explanation.h"
#include "library/loci/describe/reporter.h"
#include "library/loci/describe/rows.h"

/* What a motif explains. */
struct part {
    const struct candidate *whole;
    struct span span;
};

struct allele_decoder {
    struct settings settings;
    struct model model;
    abelrun_search *search;

    /* The known motifs come first, and those of the allele at hand after them. */
    struct given_motifs given;
    ARRAY(struct allele_motif) motifs;
    size_t known_count;

    /* The allele at hand. */
    ARRAY(uint8_t) sets;
    struct window window;
    struct arena arena;
    candidate_list candidates;
    ARRAY(struct part) parts;
    ARRAY(struct allele_part) listed;
    ARRAY(char) structure;

    /* Room to work in. */
    struct aligner aligner;
    struct explanation explanation;
    struct line line;
    struct reporter reporter;
    struct rows rows;
};

static bool add_motif(struct allele_decoder *decoder, const char *text, size_t length)
{
    struct given_motifs *given = &decoder->given;
    char *own = arena_take(&given->arena, length + 1);
    if (!own)
        return false;
    memcpy(own, text, length);
    own[length] = '\0';
    const struct given_motif added = {.index = (uint32_t)given->list.count, .strand = '.'};
    return abelrun_given_add(given, &decoder->model, own, added) == ABELRUN_OK &&
           ARRAY_PUSH(&decoder->motifs, (struct allele_motif){own});
}

bool abelrun_allele_set_motifs(struct allele_decoder *decoder, const char *motifs)
{
    abelrun_arena_clear(&decoder->given.arena);
    decoder->given.list.count = decoder->motifs.count = decoder->known_count = 0;
    for (size_t length; *motifs; motifs += length + (motifs[length] == ',')) {
        if (!add_motif(decoder, motifs, length = strcspn(motifs, ",")))
            return false;
        decoder->known_count++;
    }
    /* Candidates point into the list, so it may not move when others join. */
    return ARRAY_RESERVE(&decoder->given.list, decoder->known_count + (size_t)TUNING.other_motifs);
}

/* Aligns a motif to the letters of a span, on each side of any gap. */
static bool add_candidates(struct allele_decoder *decoder, size_t index, struct span span)
{
    const struct given_motif *given = &decoder->given.list.items[index];
    const struct strand *strand = decoder->window.strands;
    struct aligner *aligner = &decoder->aligner;
    while (span_length(span) > 0) {
        const struct span found = abelrun_until_gap(strand->letters + span.from, span_length(span));
        const ptrdiff_t from = span.from + found.from, to = span.from += found.to;
        if (from == to)
            break;
        const struct best_shift best = decoder->settings.kernels->find_best_shift(
            strand->letters + from, given->motif.columns, given->motif.period, 1);
        aligner_start(aligner, strand, given->motif,
                      (struct anchor){from, (ptrdiff_t)best.shift - from});
        if (!abelrun_aligner_finish(aligner, to))
            return false;
        struct candidate candidate =
            given_candidate(abelrun_alignment_part(&aligner->traced, aligner->traced.span), given);
        if (index < decoder->known_count) {
            candidate.fixed_bits = (TUNING.known_motif_bits - TUNING.locus_bits) * BIT;
            candidate.paid_columns = candidate.shortest = 0;
        } else {
            candidate.fixed_bits = (TUNING.other_motif_bits - TUNING.locus_bits) * BIT;
            candidate.paid_columns = given->motif.period;
        }
        if (!abelrun_alignment_copy_to(&candidate.alignment, strand, &decoder->arena) ||
            !ARRAY_PUSH(&decoder->candidates, candidate))
            return false;
    }
    return true;
}

/* Returns about what the letters then cost, beyond exact copies; or -1 if out of memory. */
static int64_t divide_letters(struct allele_decoder *decoder)
{
    struct explanation *explanation = &decoder->explanation;
    abelrun_explanation_clear(explanation);
    decoder->parts.count = 0;
    if (!abelrun_explain(explanation, decoder->candidates.items, decoder->candidates.count) ||
        !ARRAY_RESERVE(&decoder->parts, explanation->loci.count + 1))
        return -1;
    int64_t cost = decoder->window.strands->length * decoder->model.uniform_bits;
    for (size_t i = 0; i < explanation->loci.count; i++) {
        const struct locus *locus = &explanation->loci.items[i];
        decoder->parts.items[decoder->parts.count++] =
            (struct part){&decoder->candidates.items[locus->candidate], locus_span(locus)};
        cost += abelrun_locus_cost(locus) + (i > 0) * TUNING.known_motif_bits * BIT -
                span_length(locus_span(locus)) *
                    (decoder->model.uniform_bits + decoder->model.levels->letter);
    }
    return GREATER(cost, 0);
}

/* Every read must spell a motif alike. So it starts where it looks most like a known one of its
 * period, as TGAAA does beside TAAAA, or else at its first rotation. NULL if out of memory. */
static char *spelling_of(const char *motif, const char *known)
{
    char *text = abelrun_canonical_motif(motif, false);
    const size_t period = strlen(motif), compared = period == strlen(known) ? period : 0;
    size_t best = 0, most = 0;
    for (size_t first = 0; text && first < period; first++) {
        size_t matches = 0;
        for (size_t i = 0; i < compared; i++)
            matches += text[(first + i) % period] == known[i];
        best = matches > most ? first : best;
        most = GREATER(most, matches);
    }
    if (text) {
        ARRAY_REVERSE(char, text, best);
        ARRAY_REVERSE(char, text + best, period - best);
        ARRAY_REVERSE(char, text, period);
    }
    return text;
}

/* What some letters save as copies of a candidate's motif. */
static int64_t saved_in(const struct model *model, const struct candidate *whole, struct span span)
{
    if (!whole || !span_holds(whole->alignment.span, span))
        return IMPOSSIBLE;
    const struct alignment part = abelrun_alignment_part(&whole->alignment, span);
    return span_length(span) * (model->uniform_bits - whole->letter_bits) -
           least_cost(model, span_length(span), abelrun_count_edits(&part));
}

/* As with -m, a long motif is no other one if it is a relative of a known one. Nor is it if it is
 * mostly copies of one, as where AGG follows every nine CGG. */
static bool counts_as_known(const struct allele_decoder *decoder, uint32_t period, struct span span)
{
    if (period <= (uint32_t)TUNING.short_motif)
        return false;
    const double least =
        TUNING.known_share * (double)(span_length(span) * decoder->model.uniform_bits);
    for (size_t i = 0; i < decoder->candidates.count; i++) {
        const struct candidate *each = &decoder->candidates.items[i];
        if (each->given.motif->index < decoder->known_count &&
            (are_like_lags(period_of(each), period) ||
             (double)saved_in(&decoder->model, each, span) >= least))
            return true;
    }
    return false;
}

static int propose_motif(const abelrun_run *locus, void *context)
{
    struct allele_decoder *decoder = context;
    struct given_motifs *given = &decoder->given;
    const struct span span = {(ptrdiff_t)locus->start, (ptrdiff_t)locus->end};
    if (counts_as_known(decoder, locus->period, span))
        return 0;
    char *text = spelling_of(locus->motif, decoder->motifs.items->text);
    struct given_motif *next = given->list.items + given->list.count;
    const bool is_full = given->list.count == decoder->known_count + (size_t)TUNING.other_motifs;
    const bool has_memory = text && (is_full || add_motif(decoder, text, locus->period));
    free(text);
    if (!has_memory || is_full)
        return !has_memory;
    const struct given_motif *same = abelrun_given_fit(given, next->motif).motif;
    given->list.count = decoder->motifs.count -= same != next;
    return same->index >= decoder->known_count && !add_candidates(decoder, same->index, span);
}

/* With one motif and too few edits to pay for another, there is nothing to divide. */
static bool is_plain(const struct allele_decoder *decoder, struct span all)
{
    const struct candidate *only = decoder->candidates.items;
    return decoder->candidates.count == 1 && span_holds(only->alignment.span, all) &&
           abelrun_count_edits(&only->alignment) * decoder->model.levels[USUAL].edit <=
               TUNING.other_motif_bits * BIT &&
           saved_in(&decoder->model, only, all) > 0;
}

static bool explain(struct allele_decoder *decoder, const char *letters, size_t count,
                    enum allele_question question)
{
    abelrun_arena_clear(&decoder->arena);
    decoder->given.list.count = decoder->motifs.count = decoder->known_count;
    decoder->candidates.count = 0;
    if (!ARRAY_RESERVE(&decoder->sets, padded_size(count)) ||
        !abelrun_window_set(
            &decoder->window, &decoder->model,
            abelrun_padded_sets(&decoder->model, letters, count, decoder->sets.items), count))
        return false;
    const struct span all = {0, (ptrdiff_t)count};
    for (size_t i = 0; i < decoder->known_count; i++)
        if (!add_candidates(decoder, i, all))
            return false;
    decoder->parts.count = 0;
    if (question != FIND_PARTS && is_plain(decoder, all))
        return ARRAY_PUSH(&decoder->parts, ((struct part){decoder->candidates.items, all}));
    const size_t known = decoder->candidates.count;
    const int64_t cost = divide_letters(decoder);
    if (cost <= TUNING.other_motif_bits * BIT)
        return cost >= 0;
    const abelrun_status fed = abelrun_search_feed(decoder->search, letters, count);
    return abelrun_search_finish(decoder->search) == ABELRUN_OK && fed == ABELRUN_OK &&
           (decoder->candidates.count == known || divide_letters(decoder) >= 0);
}

/* How many of a neighbour's letters, from its end at a position on, fit a motif too. As between
 * loci, they count for both. */
static ptrdiff_t shared_letters(const struct candidate *whole, ptrdiff_t at, struct span neighbour)
{
    const ptrdiff_t most = LESSER((ptrdiff_t)period_of(whole) - 1, span_length(neighbour) / 3);
    const struct span span =
        at == neighbour.from ? (struct span){at, at + most} : (struct span){at - most, at};
    if (!most || !span_holds(whole->alignment.span, span))
        return 0;
    const struct alignment part = abelrun_alignment_part(&whole->alignment, span);
    return !part.edit_count       ? most
           : at == neighbour.from ? edit_from(*part.edits) - at
                                  : at - edit_to(part.edits[part.edit_count - 1]);
}

/* Gives the letters between two parts, or at an end, to the neighbour that they suit. */
static void close_gaps(struct allele_decoder *decoder)
{
    const struct model *model = &decoder->model;
    const struct span all = {0, decoder->window.strands->length};
    const int64_t least = -TUNING.unique_bits * BIT;
    struct part *parts = decoder->parts.items, best = {NULL, all};
    for (size_t i = 0; i < decoder->candidates.count && !decoder->parts.count; i++)
        if (saved_in(model, &decoder->candidates.items[i], all) >
            GREATER(least, saved_in(model, best.whole, all)))
            best.whole = &decoder->candidates.items[i];
    if (best.whole)
        parts[decoder->parts.count++] = best;

    size_t kept = 0;
    for (size_t i = 0; i <= decoder->parts.count; i++) {
        struct part start = {.span = {0, 0}}, *left = kept ? &parts[kept - 1] : &start;
        struct part right =
            i < decoder->parts.count ? parts[i] : (struct part){NULL, {all.to, all.to}};
        const struct span gap = {left->span.to, right.span.from};
        if (span_length(gap) > 0) {
            const int64_t by_left = saved_in(model, left->whole, gap),
                          by_right = saved_in(model, right.whole, gap);
            if (by_left > least && by_left >= by_right)
                left->span.to = gap.to + shared_letters(left->whole, gap.to, right.span);
            else if (by_right > least)
                right.span.from = gap.from - shared_letters(right.whole, gap.from, left->span);
        }
        if (right.whole && right.whole == left->whole && left->span.to >= right.span.from)
            left->span.to = right.span.to;
        else if (right.whole)
            parts[kept++] = right;
    }
    decoder->parts.count = kept;
}

static struct alignment alignment_of(struct part part)
{
    return abelrun_alignment_part(&part.whole->alignment, part.span);
}

/* Neighbours share the letters that fit both. Those are divided where a copy of either starts. */
static ptrdiff_t boundary_between(const struct alignment *left, const struct alignment *right)
{
    const ptrdiff_t left_copy =
        left->span.to - column_of(left->span.to + abelrun_last_diagonal(left), left->motif.period);
    const ptrdiff_t right_copy =
        right->span.from + column_of(-right->span.from - right->diagonal, right->motif.period);
    return left_copy >= right->span.from ? left_copy : LESSER(right_copy, left->span.to);
}

static bool list_parts(struct allele_decoder *decoder)
{
    if (!ARRAY_RESERVE(&decoder->listed, decoder->parts.count))
        return false;
    for (size_t i = 0; i < decoder->motifs.count; i++)
        decoder->motifs.items[i].copies = 0;
    struct alignment before = {0};
    for (size_t i = 0; i < decoder->parts.count; i++) {
        const struct part part = decoder->parts.items[i];
        const struct alignment own = alignment_of(part);
        const uint32_t index = part.whole->given.motif->index;
        /* In a motif of two letters, a lost letter looks just like an added one. */
        const ptrdiff_t columns =
            span_length(own.span) +
            (own.motif.period > 2 ? abelrun_last_diagonal(&own) - own.diagonal : 0);
        struct allele_motif *motif = &decoder->motifs.items[index];
        motif->copies += (uint64_t)GREATER(columns, 0) / strlen(motif->text);

        struct allele_part *listed = &decoder->listed.items[i];
        const int64_t saved = saved_in(&decoder->model, part.whole, own.span);
        *listed = (struct allele_part){(uint32_t)own.span.from, (uint32_t)own.span.to, index,
                                       (uint32_t)(GREATER(saved, 0) / BIT)};
        if (i && listed->start < listed[-1].end) {
            const uint32_t boundary = (uint32_t)boundary_between(&before, &own);
            listed->start = listed[-1].end = GREATER(boundary, listed[-1].start + 1);
            listed->end = GREATER(listed->end, listed->start);
        }
        before = own;
    }
    return true;
}

/* A motif that was proposed in vain is not named. */
static void drop_unused_motifs(struct allele_decoder *decoder)
{
    size_t kept = decoder->known_count;
    for (size_t index = kept; index < decoder->motifs.count; index++) {
        bool is_used = false;
        for (size_t i = 0; i < decoder->parts.count; i++) {
            if (decoder->listed.items[i].motif == index) {
                decoder->listed.items[i].motif = (uint32_t)kept;
                is_used = true;
            }
        }
        if (is_used)
            decoder->motifs.items[kept++] = decoder->motifs.items[index];
    }
    decoder->motifs.count = kept;
}

static bool append_text(struct allele_decoder *decoder, const char *text, size_t length)
{
    if (!ARRAY_RESERVE(&decoder->structure, decoder->structure.count + length + 1))
        return false;
    memcpy(decoder->structure.items + decoder->structure.count, text, length);
    decoder->structure.items[decoder->structure.count += length] = '\0';
    return true;
}

/* Each part is folded as a locus would be. */
static bool fold_rows(struct allele_decoder *decoder, const char *letters, struct allele *allele)
{
    size_t done = decoder->structure.count = 0;
    for (size_t i = 0; i < decoder->parts.count; i++) {
        const struct allele_part *part = &allele->parts[i];
        if (part->start == part->end)
            continue;
        struct locus locus = {*decoder->parts.items[i].whole, 0, &(struct section){0}, 1};
        locus.part.alignment =
            abelrun_alignment_part(&locus.part.alignment, (struct span){part->start, part->end});
        abelrun_line_begin(&decoder->line, &locus.part, 0, 0, 0);
        if (decoder->line.is_out_of_memory)
            return false;
        abelrun_line_extend(&decoder->line, &locus);
        abelrun_run run;
        abelrun_alignment alignment;
        if (!abelrun_result_of(&decoder->reporter, &decoder->line, &run, &alignment) ||
            !abelrun_find_rows(&decoder->rows, &run, &alignment, letters + part->start,
                               &decoder->settings.alphabet) ||
            !append_text(decoder, letters + done, part->start - done) ||
            !append_text(decoder, decoder->rows.structure.items,
                         strlen(decoder->rows.structure.items)))
            return false;
        allele->pure = GREATER(allele->pure, decoder->rows.pure * run.period /
                                                 strlen(allele->motifs[part->motif].text));
        done = part->end;
    }
    const bool has_memory =
        append_text(decoder, letters + done, (size_t)decoder->window.strands->length - done);
    allele->structure = decoder->structure.items;
    return has_memory;
}

bool abelrun_decode_allele(struct allele_decoder *decoder, const char *letters, size_t count,
                           enum allele_question question, struct allele *allele)
{
    if (!explain(decoder, letters, count, question))
        return false;
    if (question != FIND_PARTS)
        close_gaps(decoder);
    if (!list_parts(decoder))
        return false;
    drop_unused_motifs(decoder);
    *allele = (struct allele){decoder->motifs.items, decoder->motifs.count, decoder->known_count,
                              decoder->listed.items, decoder->parts.count};
    return question != FOLD_ROWS || fold_rows(decoder, letters, allele);
}

struct allele_decoder *abelrun_allele_decoder_new(const abelrun_options *options)
{
    abelrun_options own;
    abelrun_options_init(&own);
    own.letters = options->letters;
    own.engine = options->engine;
    own.kind = ABELRUN_KIND_TANDEM;
    own.min_score = TUNING.other_motif_bits;
    own.min_copies = (uint64_t)TUNING.other_motif_copies;
    struct allele_decoder *decoder = calloc(1, sizeof *decoder);
    if (decoder && abelrun_settings_init(&decoder->settings, &own) == ABELRUN_OK &&
        abelrun_search_new_loci(&decoder->search, &(abelrun_period_range){1, LOCI_LONGEST_PERIOD},
                                1, &own, propose_motif, decoder) == ABELRUN_OK) {
        abelrun_model_init(&decoder->model, &decoder->settings);
        decoder->line = (struct line){&decoder->model, true};
        return decoder;
    }
    abelrun_allele_decoder_free(decoder);
    return NULL;
}

void abelrun_allele_decoder_free(struct allele_decoder *decoder)
{
    if (!decoder)
        return;
    abelrun_search_free(decoder->search);
    abelrun_given_free(&decoder->given);
    free(decoder->motifs.items);
    free(decoder->sets.items);
    free(decoder->window.reversed.items);
    abelrun_arena_free(&decoder->arena);
    free(decoder->candidates.items);
    free(decoder->parts.items);
    free(decoder->listed.items);
    free(decoder->structure.items);
    free(decoder->aligner.edits.items);
    abelrun_explanation_free(&decoder->explanation);
    abelrun_line_free(&decoder->line);
    abelrun_reporter_free(&decoder->reporter);
    abelrun_rows_free(&decoder->rows);
    free(decoder);
}
