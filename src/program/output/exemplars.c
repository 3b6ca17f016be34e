/* An index of words names the few exemplars that are worth aligning, so the cost of a motif does
 * not grow with their number. The longer of two motifs is aligned to the shorter one repeated, so
 * that a dimer is like its monomer. */
#include "program/output/exemplars.h"

#include "library/common/canonical.h"
#include "library/loci/decode/likeness.h"

/* The bits of a word. Monomers of 68 letters that differ by a fifth still share a few words. */
#define WORD_BITS 20
/* A word that more exemplars have says nothing of kinship. */
#define MOST_OWNERS 32
/* How many exemplars a motif is aligned to on each strand. */
#define MOST_TRIED 8
/* What one copy must save. With all rotations on both strands, unrelated motifs reach that in fewer
 * than one pair in a million. */
#define SIGNIFICANT_BITS 30

struct exemplar {
    char *motif;
    uint32_t period, family;
    uint32_t shared; /* words, with the motif at hand */
};

/* An exemplar that has a word. */
struct owner {
    uint32_t exemplar;
    uint32_t earlier, count; /* of the same word; the first is counted from 1 */
};

struct exemplars {
    struct model model;
    ARRAY(struct exemplar) list;
    uint32_t *last_owner; /* by word, counted from 1 */
    ARRAY(struct owner) owners;

    /* Room to work in. */
    ARRAY(uint32_t) words, met;
    ARRAY(uint8_t) sets;
    struct arena motifs;
    struct aligner aligner;
};

struct exemplars *exemplars_new(const struct settings *settings)
{
    struct exemplars *exemplars = calloc(1, sizeof *exemplars);
    if (!exemplars || !(exemplars->last_owner = calloc(1 << WORD_BITS, sizeof(uint32_t)))) {
        free(exemplars);
        return NULL;
    }
    abelrun_model_init(&exemplars->model, settings);
    return exemplars;
}

void exemplars_free(struct exemplars *exemplars)
{
    if (!exemplars)
        return;
    for (size_t i = 0; i < exemplars->list.count; i++)
        free(exemplars->list.items[i].motif);
    free(exemplars->list.items);
    free(exemplars->last_owner);
    free(exemplars->owners.items);
    free(exemplars->words.items);
    free(exemplars->met.items);
    free(exemplars->sets.items);
    abelrun_arena_free(&exemplars->motifs);
    free(exemplars->aligner.edits.items);
    free(exemplars);
}

/* The word at each column, as a number in the alphabet's base. */
static bool list_words(struct exemplars *exemplars, const char *motif, size_t period)
{
    const struct alphabet *alphabet = &exemplars->model.settings->alphabet;
    uint32_t base = GREATER(2, alphabet->size), count = 1, length = 0, word = 0;
    for (; count * base <= 1 << WORD_BITS; count *= base)
        length++;
    if (!ARRAY_RESERVE(&exemplars->words, period))
        return false;
    for (size_t i = 0; i < period + length; i++) {
        word = (word * base + alphabet->code[(uint8_t)motif[i % period]]) % count;
        exemplars->words.items[i % period] = word;
    }
    exemplars->words.count = period;
    return true;
}

bool exemplars_add(struct exemplars *exemplars, const char *motif, uint32_t family)
{
    uint32_t number = (uint32_t)exemplars->list.count;
    struct exemplar added = {strdup(motif), (uint32_t)strlen(motif), family};
    if (!added.motif || !ARRAY_PUSH(&exemplars->list, added)) {
        free(added.motif);
        return false;
    }
    if (!list_words(exemplars, motif, added.period))
        return false;
    for (size_t i = 0; i < exemplars->words.count; i++) {
        uint32_t *last = &exemplars->last_owner[exemplars->words.items[i]];
        struct owner before = *last ? exemplars->owners.items[*last - 1] : (struct owner){0};
        if (before.count == MOST_OWNERS || (*last && before.exemplar == number))
            continue;
        if (!ARRAY_PUSH(&exemplars->owners, ((struct owner){number, *last, before.count + 1})))
            return false;
        *last = (uint32_t)exemplars->owners.count;
    }
    return true;
}

/* What a letter costs given the one before, by the motif's own pairs. So composition earns nothing.
 */
static int64_t letter_price(const struct alphabet *alphabet, const char *motif, size_t period)
{
    uint32_t pairs[ABELRUN_LETTERS][ABELRUN_LETTERS] = {{0}}, firsts[ABELRUN_LETTERS] = {0};
    for (size_t i = 0; i < period; i++) {
        uint8_t first = alphabet->code[(uint8_t)motif[i]];
        firsts[first]++;
        pairs[first][alphabet->code[(uint8_t)motif[i + 1 < period ? i + 1 : 0]]]++;
    }
    /* Half a count more for each pair keeps a short motif from foretelling itself. */
    double bits = 0;
    for (size_t first = 0; first < alphabet->size; first++)
        for (size_t second = 0; second < alphabet->size; second++)
            if (pairs[first][second])
                bits += pairs[first][second] *
                        log2((firsts[first] + 0.5 * alphabet->size) / (pairs[first][second] + 0.5));
    return in_units(bits / (double)period);
}

static bool set_motif(struct exemplars *exemplars, struct motif *motif, const char *text,
                      size_t period)
{
    const struct settings *settings = exemplars->model.settings;
    if (!ARRAY_RESERVE(&exemplars->sets, period))
        return false;
    settings->kernels->translate((const uint8_t *)text, period, &settings->alphabet.set,
                                 exemplars->sets.items);
    *motif = abelrun_motif(&exemplars->motifs, &exemplars->model, exemplars->sets.items, period);
    return motif->period > 0;
}

static bool compare(struct exemplars *exemplars, const char *one, const char *other, bool *is_like)
{
    bool is_longer = strlen(one) > strlen(other);
    const char *longer = is_longer ? one : other, *shorter = is_longer ? other : one;
    struct motif own, unit;
    struct likeness likeness;
    abelrun_arena_clear(&exemplars->motifs);
    if (!set_motif(exemplars, &own, longer, strlen(longer)) ||
        !set_motif(exemplars, &unit, shorter, strlen(shorter)) ||
        !abelrun_likeness(
            &exemplars->model, own, unit,
            letter_price(&exemplars->model.settings->alphabet, longer, strlen(longer)),
            &exemplars->aligner, &likeness))
        return false;
    *is_like = likeness.saved * unit.period >= SIGNIFICANT_BITS * BIT * own.period;
    return true;
}

static bool count_shared_words(struct exemplars *exemplars)
{
    exemplars->met.count = 0;
    for (size_t i = 0; i < exemplars->words.count; i++) {
        for (uint32_t next = exemplars->last_owner[exemplars->words.items[i]]; next;) {
            const struct owner *owner = &exemplars->owners.items[next - 1];
            if (exemplars->list.items[owner->exemplar].shared++ == 0 &&
                !ARRAY_PUSH(&exemplars->met, owner->exemplar))
                return false;
            next = owner->earlier;
        }
    }
    return true;
}

struct prospect {
    const struct exemplar *exemplar;
    double share; /* of the longer one's words */
};

/* Returns how many it stored, best first. */
static size_t choose_prospects(struct exemplars *exemplars, size_t period,
                               struct prospect prospects[MOST_TRIED])
{
    size_t count = 0;
    for (size_t i = 0; i < exemplars->met.count; i++) {
        struct exemplar *exemplar = &exemplars->list.items[exemplars->met.items[i]];
        double share = exemplar->shared / (double)GREATER(period, exemplar->period);
        exemplar->shared = 0;
        size_t rank = count;
        while (rank > 0 && share > prospects[rank - 1].share)
            rank--;
        if (rank < MOST_TRIED)
            *(struct prospect *)array_insert_capped(prospects, &count, MOST_TRIED, rank,
                                                    sizeof *prospects) =
                (struct prospect){exemplar, share};
    }
    return count;
}

static bool find_on_strand(struct exemplars *exemplars, const char *motif, bool is_reversed,
                           struct relative *relative)
{
    size_t period = strlen(motif);
    if (!list_words(exemplars, motif, period) || !count_shared_words(exemplars))
        return false;
    struct prospect prospects[MOST_TRIED];
    for (size_t i = 0, count = choose_prospects(exemplars, period, prospects); i < count; i++) {
        const struct exemplar *exemplar = prospects[i].exemplar;
        bool is_like = false;
        if (exemplar->family < relative->family &&
            !compare(exemplars, motif, exemplar->motif, &is_like))
            return false;
        if (is_like)
            *relative = (struct relative){exemplar->family, is_reversed};
    }
    return true;
}

bool exemplars_find(struct exemplars *exemplars, const char *motif, struct relative *relative)
{
    if (!find_on_strand(exemplars, motif, false, relative))
        return false;
    if (!exemplars->model.settings->alphabet.is_dna)
        return true;
    char *other = strdup(motif);
    if (other)
        abelrun_reverse_complement(other, strlen(other));
    bool has_memory = other && find_on_strand(exemplars, other, true, relative);
    free(other);
    return has_memory;
}
