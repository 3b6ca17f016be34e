/* A catalogue says which motifs to expect, so no seed is needed: each is aligned to all the
 * letters. Where they leave many edits, the search for loci proposes other motifs. */
#include "library/alleles/tracks.h"

#include "library/common/canonical.h"
#include "library/common/defaults.h"
#include "library/loci/model/composition.h"

/* Bits to enter a known motif, and for an edit. One changed copy between others is then an error,
 * and two in a row are another known motif. Unrelated letters have two edits in five, and lose. */
#define KNOWN_MOTIF_BITS 6
#define KNOWN_EDIT_BITS 6.5
/* Bits, and copies, for a repeat that the search finds. Errors seldom recur three times in step. */
#define OTHER_MOTIF_BITS 30
#define OTHER_MOTIF_COPIES 3
/* The share of C and G in the genomes that have fewest, such as that of P. falciparum. */
#define LEAST_GC_CONTENT 0.2
/* An allele may name so many motifs that the catalogue lacks. */
#define OTHER_MOTIFS 32
/* A long motif is no other one if a known one has at most an edit in so many of its letters. */
#define KNOWN_LETTERS_PER_EDIT 6
/* A stretch is searched if it has so many edits more than one in the second number of letters.
 * Fewer cannot pay for a motif, and the errors of reads seldom come that thick. A letter in no part
 * counts as half an edit. The search takes in the third number of letters on each side. */
#define SEARCHED_EDITS 6
#define LETTERS_PER_EDIT 16
#define SEARCH_MARGIN 32

static bool add_motif(struct track_layer *layer, const char *text, size_t length)
{
    struct given_motifs *given = &layer->given;
    char *own = arena_take(&given->arena, length + 1);
    if (!own)
        return false;
    memcpy(own, text, length);
    own[length] = '\0';
    const struct given_motif added = {.index = (uint32_t)given->list.count, .strand = '.'};
    return abelrun_given_add(given, &layer->model, own, added) == ABELRUN_OK &&
           ARRAY_PUSH(&layer->motifs, (struct allele_motif){own});
}

static bool is_rotation(struct motif one, struct motif other)
{
    return one.period == other.period &&
           abelrun_is_rotation(one.columns, other.columns, one.period);
}

/* The first of the motifs that is a rotation of the last. */
static size_t first_rotation(const struct track_layer *layer)
{
    const struct given_motif *motifs = layer->given.list.items;
    size_t index = 0;
    while (!is_rotation(motifs[index].motif, motifs[layer->given.list.count - 1].motif))
        index++;
    return index;
}

bool abelrun_set_known_motifs(struct track_layer *layer, const char *motifs)
{
    abelrun_arena_clear(&layer->given.arena);
    layer->given.list.count = layer->motifs.count = layer->known_count = layer->distinct.count = 0;
    for (const char *motif = motifs; *motif; motif = motifs, layer->known_count++) {
        if (!add_motif(layer, motif, take_motif_length(&motifs)))
            return false;
        const size_t first = first_rotation(layer);
        layer->motifs.items[first].has_twin = first < layer->known_count;
        if (first == layer->known_count && !ARRAY_PUSH(&layer->distinct, first))
            return false;
    }
    /* Tracks point into the list, so it may not move when others join. */
    return ARRAY_RESERVE(&layer->given.list, layer->known_count + OTHER_MOTIFS + 1);
}

/* Aligns a motif to the letters of a span, on each side of any gap. */
static bool add_tracks(struct track_layer *layer, size_t index, struct span span,
                       struct price price)
{
    const struct given_motif *given = &layer->given.list.items[index];
    const struct strand *strand = layer->window.strands;
    struct aligner *aligner = &layer->aligner;
    while (span_length(span) > 0) {
        const struct span found = abelrun_until_gap(strand->letters + span.from, span_length(span));
        const ptrdiff_t from = span.from + found.from, to = span.from += found.to;
        if (from == to)
            break;
        const struct best_shift best = layer->settings.kernels->find_best_shift(
            strand->letters + from, given->motif.columns, given->motif.period, 1);
        aligner_start(aligner, strand, given->motif,
                      (struct anchor){from, (ptrdiff_t)best.shift - from});
        if (!abelrun_aligner_finish(aligner, to))
            return false;
        struct track track = {given, abelrun_alignment_part(&aligner->traced, aligner->traced.span),
                              price};
        if (!abelrun_alignment_copy_to(&track.alignment, strand, &layer->arena) ||
            !ARRAY_PUSH(&layer->tracks, track))
            return false;
    }
    return true;
}

/* What a letter of a motif saves, beside a uniform one, in the genome that suits the motif best. */
static int64_t owed_to_gc_content(struct motif motif)
{
    INVARIANT(motif.period > 0);
    /* The two classes are counted in half letters, since a column may allow both. */
    struct composition classes = {2};
    for (uint32_t i = 0; i < motif.period; i++) {
        classes.counts[fits(motif.columns[i], STRONG)]++;
        classes.counts[(motif.columns[i] & STRONG) != 0]++;
    }
    return BIT - composition_cost(&classes, 1 - LEAST_GC_CONTENT) / (2 * (int64_t)motif.period);
}

bool abelrun_lay_known_tracks(struct track_layer *layer, const char *letters, size_t count,
                              bool may_be_flank)
{
    abelrun_arena_clear(&layer->arena);
    layer->given.list.count = layer->motifs.count = layer->known_count;
    layer->tracks.count = 0;
    if (!ARRAY_RESERVE(&layer->sets, padded_size(count)) ||
        !abelrun_window_set(&layer->window, &layer->model,
                            abelrun_padded_sets(&layer->model, letters, count, layer->sets.items),
                            count))
        return false;
    for (size_t i = 0; i < layer->distinct.count; i++) {
        const size_t index = layer->distinct.items[i];
        struct price price = {layer->model.levels[USUAL].letter, in_units(KNOWN_EDIT_BITS),
                              KNOWN_MOTIF_BITS * BIT};
        price.letter += may_be_flank ? owed_to_gc_content(layer->given.list.items[index].motif) : 0;
        if (!add_tracks(layer, index, (struct span){0, (ptrdiff_t)count}, price))
            return false;
    }
    return true;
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

/* As with -m, a long motif counts as a known one of which it is a relative. It also does if it is
 * mostly copies of one, as where AGG follows every nine CGG. NULL if there is none. */
static const struct given_motif *known_relative(struct track_layer *layer, uint32_t period,
                                                struct span span)
{
    const struct given_motif *nearest = NULL;
    int64_t fewest = INT64_MAX;
    for (struct track *track = layer->tracks.items, *end = track + layer->tracks.count;
         period > (uint32_t)TUNING.short_motif && track < end; track++) {
        if (track->given->index >= layer->known_count || !span_holds(track->alignment.span, span))
            continue;
        const struct alignment piece = abelrun_alignment_part(&track->alignment, span);
        const int64_t edits = abelrun_count_edits(&piece);
        if (edits < fewest && (are_like_lags(piece.motif.period, period) ||
                               edits * KNOWN_LETTERS_PER_EDIT <= span_length(span))) {
            nearest = track->given;
            fewest = edits;
        }
    }
    return nearest;
}

/* The search has told the locus from chance, so its track may have as many edits as a decayed one.
 */
static int add_found_tracks(const abelrun_run *locus, void *context)
{
    struct track_layer *layer = context;
    struct given_motifs *given = &layer->given;
    const struct span span = {layer->searched_from + (ptrdiff_t)locus->start,
                              layer->searched_from + (ptrdiff_t)locus->end};
    const struct given_motif *same = known_relative(layer, locus->period, span);
    if (!same) {
        char *text = spelling_of(locus->motif, layer->known_count ? layer->motifs.items->text : "");
        const bool has_memory = text && add_motif(layer, text, locus->period);
        free(text);
        if (!has_memory)
            return 1;
        const struct given_motif *added = &given->list.items[given->list.count - 1];
        same = abelrun_given_fit(given, added->motif).motif;
        const bool is_refused = same == added && added->index == layer->known_count + OTHER_MOTIFS;
        given->list.count = layer->motifs.count -= same != added || is_refused;
        if (is_refused)
            return 0;
    }
    struct price price = layer->model.levels[LENIENT];
    price.section = OTHER_MOTIF_BITS * BIT +
                    (same->index >= layer->known_count) * locus->period * layer->model.uniform_bits;
    return !add_tracks(layer, same->index, span, price);
}

/* A stretch in which edits come thick, as it grows from left to right. */
struct thicket {
    struct span span;           /* it ends where the excess was greatest */
    ptrdiff_t at, excess, most; /* in letters, of which an edit is worth LETTERS_PER_EDIT */
};

/* Goes on to a position, and adds an excess there. A thicket that has run out is listed. */
static bool grow(struct thicket *thicket, struct span edits, ptrdiff_t excess, span_list *found)
{
    thicket->excess -= edits.from - thicket->at;
    if (thicket->excess <= 0) {
        if (thicket->most >= SEARCHED_EDITS * LETTERS_PER_EDIT && !ARRAY_PUSH(found, thicket->span))
            return false;
        *thicket = (struct thicket){edits};
    }
    thicket->at = edits.to;
    thicket->excess += excess;
    thicket->span.to = thicket->excess > thicket->most ? edits.to : thicket->span.to;
    thicket->most = GREATER(thicket->most, thicket->excess);
    return true;
}

static bool list_thickets(const part_list *parts, ptrdiff_t count, span_list *found)
{
    struct thicket thicket = {{0}};
    bool has_memory = true;
    for (size_t i = 0; i <= parts->count; i++) {
        const struct span unique = {i ? parts->items[i - 1].alignment.span.to : 0,
                                    i < parts->count ? parts->items[i].alignment.span.from : count};
        has_memory &= grow(&thicket, unique, span_length(unique) * LETTERS_PER_EDIT / 2, found);
        if (i < parts->count)
            FOR_EACH_EDIT (edit, &parts->items[i].alignment)
                has_memory &= grow(&thicket, (struct span){edit_from(*edit), edit_from(*edit)},
                                   LETTERS_PER_EDIT, found);
    }
    thicket.excess = 0;
    return grow(&thicket, (struct span){count, count}, 0, found) && has_memory;
}

bool abelrun_lay_other_tracks(struct track_layer *layer, const char *letters,
                              const part_list *parts)
{
    const struct strand *strand = layer->window.strands;
    span_list thickets = {0};
    bool has_memory = list_thickets(parts, strand->length, &thickets);
    for (size_t i = 0; i < thickets.count && has_memory; i++) {
        const struct span span = clipped(strand, span_widened(thickets.items[i], SEARCH_MARGIN));
        layer->searched_from = span.from;
        const abelrun_status fed =
            abelrun_search_feed(layer->search, letters + span.from, (size_t)span_length(span));
        has_memory = abelrun_search_finish(layer->search) == ABELRUN_OK && fed == ABELRUN_OK;
    }
    free(thickets.items);
    return has_memory;
}

bool abelrun_track_layer_init(struct track_layer *layer, const abelrun_options *options)
{
    abelrun_options own;
    abelrun_options_init(&own);
    own.letters = options->letters;
    own.engine = options->engine;
    own.kind = ABELRUN_KIND_TANDEM;
    own.min_score = OTHER_MOTIF_BITS;
    own.min_copies = OTHER_MOTIF_COPIES;
    if (abelrun_settings_init(&layer->settings, &own) != ABELRUN_OK)
        return false;
    abelrun_model_init(&layer->model, &layer->settings);
    return abelrun_search_new_loci(&layer->search, &(abelrun_period_range){1, LOCI_LONGEST_PERIOD},
                                   1, &own, add_found_tracks, layer) == ABELRUN_OK;
}

void abelrun_track_layer_free(struct track_layer *layer)
{
    abelrun_search_free(layer->search);
    abelrun_given_free(&layer->given);
    free(layer->motifs.items);
    free(layer->distinct.items);
    free(layer->sets.items);
    free(layer->window.reversed.items);
    abelrun_arena_free(&layer->arena);
    free(layer->tracks.items);
    free(layer->aligner.edits.items);
}
