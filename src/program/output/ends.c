#include "program/output/ends.h"

#include <stdio.h>

#include "library/common/canonical.h"
#include "program/support/text.h"

/* Letters past the reach that an array is followed for. The longest known telomeres have a sixth.
 */
#define LONGEST_ARRAY ((size_t)1000000)
/* Letters past the reach in which a telomere's first core is sure to be found. */
#define CORE_REACH ((size_t)2000)

const char *const end_states[] = {"none", "telomere", "reversed", "other"};

/* What a search says beside its array. */
struct outlook {
    bool may_go_on; /* later letters could change the answer */
    bool has_any;   /* the letters may hold an array, within the reach or past it */
};

/* Searches some letters of a tip, of which `reach` are within it. False if out of memory. */
typedef bool array_finder(struct ends *ends, enum side side, const uint8_t *letters, size_t count,
                          size_t reach, struct outlook *outlook);

static bool take_telomere(struct ends *ends, enum side side, const uint8_t *letters, size_t count,
                          size_t reach, struct outlook *outlook)
{
    struct telomere found;
    if (!find_telomere(&ends->telomeres, letters, count, reach, &found))
        return false;
    *outlook = (struct outlook){found.may_go_on, ends->telomeres.cores.count > 0};
    ends->of[side] =
        !found.motif
            ? (struct record_end){0}
            : (struct record_end){found.motif->is_reversed ? END_REVERSED : END_TELOMERE,
                                  found.place.start, interval_length(found.place),
                                  side == LEFT ? found.motif->text : found.motif->turned_text};
    return true;
}

static bool take_other(struct ends *ends, enum side side, const uint8_t *letters, size_t count,
                       size_t reach, struct outlook *outlook)
{
    struct other_array *found = &ends->others.found;
    if (!find_other_array(&ends->others, letters, count, reach))
        return false;
    *outlook = (struct outlook){found->may_go_on, ends->others.has_any};
    ends->of[side] = (struct record_end){0};
    if (!found->motif.count)
        return true;
    if (side == RIGHT && ends->tips.settings->alphabet.is_dna)
        abelrun_reverse_complement(found->motif.items, found->motif.count - 1);
    else if (side == RIGHT)
        ARRAY_REVERSE(char, found->motif.items, found->motif.count - 1);
    free(ends->other_motifs[side]);
    ends->other_motifs[side] = abelrun_canonical_motif(found->motif.items, false);
    ends->of[side] = (struct record_end){END_OTHER, found->place.start,
                                         interval_length(found->place), ends->other_motifs[side]};
    return ends->other_motifs[side] != NULL;
}

/* Searches each stretch between gaps, as far as its arrays need, until one has an array. A read
 * that has none at all is searched once, which sets `*is_bare`. */
static bool search_tip(struct ends *ends, enum side side, array_finder *find, size_t look_ahead,
                       bool *is_bare)
{
    struct record_end *end = &ends->of[side];
    for (size_t from = 0, to, gaps = 0;
         !end->state && !*is_bare && from <= ends->reach &&
         (to = tips_stretch_end(&ends->tips, side, from, &gaps)) > from;
         from = to) {
        struct outlook outlook = {true};
        for (size_t size = ends->reach - from + look_ahead, count = 0;
             outlook.may_go_on && count < to - from; size *= 4) {
            count = 2 * size < to - from ? size : to - from;
            const uint8_t *letters =
                tips_read(&ends->tips, side, (struct interval){from, from + count});
            if (!letters || !find(ends, side, letters, count, ends->reach - from, &outlook))
                return false;
            *is_bare = count == ends->tips.sets.count && !outlook.has_any;
        }
        if (!end->state)
            continue;
        const struct interval place =
            tips_place(&ends->tips, side,
                       (struct interval){from + end->offset, from + end->offset + end->bases});
        end->offset = place.start;
        end->bases = interval_length(place);
    }
    return true;
}

static void end_record(struct consumer *consumer, const struct record *record, uint64_t length)
{
    (void)record;
    struct ends *ends = (struct ends *)consumer;
    size_t telomeres = 0;
    bool lacks_telomeres = !ends->telomeres.motifs.count, lacks_others = !ends->others.loci;
    const enum side first = tips_lesser(&ends->tips), sides[] = {first, other_side(first)};
    for (size_t i = 0; i < SIDES; i++) {
        const enum side side = sides[i];
        ends->of[side] = (struct record_end){0};
        require_memory(
            ends->diagnostics,
            search_tip(ends, side, take_telomere, CORE_REACH, &lacks_telomeres) &&
                search_tip(ends, side, take_other, ends->others.look_ahead, &lacks_others));
        telomeres += ends->of[side].state == END_TELOMERE;
    }
    FOR_EACH_SIDE (side)
        ends->reversed += is_misassembled(ends->of, side, length);
    ends->records_with[telomeres]++;
    tips_clear(&ends->tips);
}

static void add_letters(struct consumer *consumer, const struct record *record, uint64_t start,
                        const uint8_t *letters, size_t count)
{
    (void)record;
    (void)start;
    struct ends *ends = (struct ends *)consumer;
    require_memory(ends->diagnostics, tips_add(&ends->tips, letters, count));
}

static void release(struct consumer *consumer)
{
    struct ends *ends = (struct ends *)consumer;
    tips_release(&ends->tips);
    telomere_search_release(&ends->telomeres);
    other_search_release(&ends->others);
    free(ends->other_motifs[LEFT]);
    free(ends->other_motifs[RIGHT]);
}

struct ends *ends_new(const struct request *request, const struct settings *settings,
                      struct diagnostics *diagnostics)
{
    struct ends *ends = calloc(1, sizeof *ends);
    if (!ends)
        return NULL;
    ends->consumer =
        (struct consumer){.letters = add_letters, .end_record = end_record, .release = release};
    ends->diagnostics = diagnostics;
    ends->reach = (size_t)request->reach;
    ends->tips = (struct tips){settings, ends->reach + LONGEST_ARRAY};
    const bool is_dna = settings->alphabet.is_dna;
    const size_t given = request->options.motif_count;
    if ((!is_dna || telomere_search_init(&ends->telomeres, request->options.motifs,
                                         request->asks_for_ends ? given : 0)) &&
        ((is_dna && given && request->asks_for_ends) ||
         other_search_init(&ends->others, request, &settings->alphabet)))
        return ends;
    consumer_free(&ends->consumer);
    return NULL;
}

void spell_telomere_count(const struct ends *ends, char text[TELOMERE_COUNT_SIZE])
{
    (void)snprintf(text, TELOMERE_COUNT_SIZE,
                   "records with two telomeres: %.30s, with one: %.30s, with none: %.30s; reversed "
                   "ends: %.30s",
                   with_commas(ends->records_with[2]).text, with_commas(ends->records_with[1]).text,
                   with_commas(ends->records_with[0]).text, with_commas(ends->reversed).text);
}
