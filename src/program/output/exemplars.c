/* An index of words names the few exemplars that are worth aligning, so the cost of a motif does
 * not grow with their number. The longer of two motifs is aligned to the shorter one repeated, so
 * that a dimer is like its monomer. */
#include "program/output/exemplars.h"

#include "library/loci/decode/likeness.h"

/* The bits of a word at first. Monomers of 68 letters that differ by a fifth still share a few. */
#define WORD_BITS 20
/* Words grow with the exemplars, so that chance shares few of them, up to a table of a gigabyte. */
#define MOST_WORD_BITS 28
/* A word that more exemplars have says nothing of kinship. */
#define MOST_OWNERS 32
/* How many exemplars a motif is aligned to on each strand. */
#define MOST_TRIED 8
/* What one copy must save. With all rotations on both strands, unrelated motifs reach that in fewer
 * than one pair in a million. */
#define SIGNIFICANT_BITS 30

/* A motif, ready to be compared. */
struct prepared {
    struct motif motif;
    int64_t letter_price;
};

struct exemplar {
    struct prepared own;
    uint32_t family;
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
    struct arena kept; /* their motifs */
    uint32_t word_length, word_count;
    uint32_t *last_owner; /* by word, counted from 1 */
    ARRAY(struct owner) owners;

    /* Room to work in. */
    ARRAY(uint32_t) words, met;
    ARRAY(uint8_t) sets;
    struct arena motifs;
    struct aligner aligner;
};

static uint32_t base_of(const struct exemplars *exemplars)
{
    return GREATER(2, exemplars->model.settings->alphabet.size);
}

/* The word at each column, as a number in the alphabet's base. */
static bool list_words(struct exemplars *exemplars, struct motif motif)
{
    const uint8_t *code_of = exemplars->model.code_of;
    const uint32_t base = base_of(exemplars), length = exemplars->word_length;
    uint32_t word = 0;
    if (!ARRAY_RESERVE(&exemplars->words, motif.period))
        return false;
    for (size_t i = 0; i < length; i++)
        word = word * base + code_of[motif.columns[i]];
    for (size_t i = 0; i < motif.period; i++) {
        exemplars->words.items[i] = word;
        __builtin_prefetch(&exemplars->last_owner[word]);
        word = word * base + code_of[motif.columns[i + length]] -
               code_of[motif.columns[i]] * exemplars->word_count;
    }
    exemplars->words.count = motif.period;
    return true;
}

static bool index_exemplar(struct exemplars *exemplars, uint32_t number)
{
    if (!list_words(exemplars, exemplars->list.items[number].own.motif))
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

/* Indexes all anew, by the longest words of which there are at most so many. */
static bool index_all(struct exemplars *exemplars, uint64_t most_words)
{
    const uint32_t base = base_of(exemplars);
    exemplars->word_length = 0;
    for (exemplars->word_count = 1; (uint64_t)exemplars->word_count * base <= most_words;
         exemplars->word_count *= base)
        exemplars->word_length++;
    exemplars->owners.count = 0;
    free(exemplars->last_owner);
    bool has_memory = (exemplars->last_owner = calloc(exemplars->word_count, sizeof(uint32_t)));
    for (uint32_t i = 0; i < exemplars->list.count && has_memory; i++)
        has_memory = index_exemplar(exemplars, i);
    return has_memory;
}

struct exemplars *exemplars_new(const struct settings *settings)
{
    struct exemplars *exemplars = calloc(1, sizeof *exemplars);
    if (!exemplars)
        return NULL;
    abelrun_model_init(&exemplars->model, settings);
    if (index_all(exemplars, 1 << WORD_BITS))
        return exemplars;
    exemplars_free(exemplars);
    return NULL;
}

void exemplars_free(struct exemplars *exemplars)
{
    if (!exemplars)
        return;
    free(exemplars->list.items);
    abelrun_arena_free(&exemplars->kept);
    free(exemplars->last_owner);
    free(exemplars->owners.items);
    free(exemplars->words.items);
    free(exemplars->met.items);
    free(exemplars->sets.items);
    abelrun_arena_free(&exemplars->motifs);
    free(exemplars->aligner.edits.items);
    free(exemplars);
}

/* What a letter costs given the one before, by the motif's own pairs. So composition earns nothing.
 */
static int64_t letter_price(const struct model *model, struct motif motif)
{
    const size_t size = model->settings->alphabet.size;
    uint32_t pairs[ABELRUN_LETTERS * ABELRUN_LETTERS], firsts[ABELRUN_LETTERS] = {0};
    memset(pairs, 0, size * size * sizeof *pairs);
    for (size_t i = 0; i < motif.period; i++) {
        uint8_t first = model->code_of[motif.columns[i]];
        firsts[first]++;
        pairs[first * size + model->code_of[motif.columns[i + 1]]]++;
    }
    /* Half a count more for each pair keeps a short motif from foretelling itself. */
    double bits = 0;
    for (size_t first = 0; first < size; first++)
        for (const uint32_t *pair = pairs + first * size; pair < pairs + (first + 1) * size; pair++)
            if (*pair)
                bits += *pair * log2((firsts[first] + 0.5 * (double)size) / (*pair + 0.5));
    return in_units(bits / motif.period);
}

static bool prepare(struct exemplars *exemplars, const char *text, struct arena *arena,
                    struct prepared *prepared)
{
    const struct settings *settings = exemplars->model.settings;
    const size_t period = strlen(text);
    if (!ARRAY_RESERVE(&exemplars->sets, period))
        return false;
    settings->kernels->translate((const uint8_t *)text, period, &settings->alphabet.set,
                                 exemplars->sets.items);
    prepared->motif = abelrun_motif(arena, &exemplars->model, exemplars->sets.items, period);
    if (!prepared->motif.period)
        return false;
    prepared->letter_price = letter_price(&exemplars->model, prepared->motif);
    return true;
}

bool exemplars_add(struct exemplars *exemplars, const char *motif, uint32_t family)
{
    struct exemplar added = {.family = family};
    if (!prepare(exemplars, motif, &exemplars->kept, &added.own) ||
        !ARRAY_PUSH(&exemplars->list, added))
        return false;
    const uint64_t longer = (uint64_t)exemplars->word_count * base_of(exemplars);
    return exemplars->owners.count > exemplars->word_count / 2 && longer <= 1 << MOST_WORD_BITS
               ? index_all(exemplars, longer)
               : index_exemplar(exemplars, (uint32_t)exemplars->list.count - 1);
}

static bool compare(struct exemplars *exemplars, const struct prepared *one,
                    const struct prepared *other, bool *is_like)
{
    const bool is_longer = one->motif.period > other->motif.period;
    const struct prepared *longer = is_longer ? one : other, *shorter = is_longer ? other : one;
    struct likeness likeness;
    if (!abelrun_likeness(&exemplars->model, longer->motif, shorter->motif, longer->letter_price,
                          &exemplars->aligner, &likeness))
        return false;
    *is_like =
        likeness.saved * shorter->motif.period >= SIGNIFICANT_BITS * BIT * longer->motif.period;
    return true;
}

/* The owners lie far apart in memory. So all words take a step together, and their loads overlap.
 */
static bool count_shared_words(struct exemplars *exemplars)
{
    uint32_t *next = exemplars->words.items;
    size_t left = exemplars->words.count;
    for (size_t i = 0; i < left; i++)
        next[i] = exemplars->last_owner[next[i]];
    exemplars->met.count = 0;
    while (left) {
        size_t count = 0;
        for (size_t i = 0; i < left; i++)
            count += (next[count] = next[i]) != 0;
        if (!ARRAY_RESERVE(&exemplars->met, exemplars->met.count + count))
            return false;
        for (size_t i = 0; i < count; i++) {
            const struct owner *owner = &exemplars->owners.items[next[i] - 1];
            exemplars->met.items[exemplars->met.count++] = owner->exemplar;
            next[i] = owner->earlier;
        }
        left = count;
    }
    for (size_t i = 0; i < exemplars->met.count; i++)
        exemplars->list.items[exemplars->met.items[i]].shared++;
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
        if (!exemplar->shared)
            continue;
        __builtin_prefetch(exemplar->own.motif.columns);
        double share = exemplar->shared / (double)GREATER(period, exemplar->own.motif.period);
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

static bool find_on_strand(struct exemplars *exemplars, const struct prepared *own,
                           bool is_reversed, struct relative *relative)
{
    const size_t period = own->motif.period;
    if (!list_words(exemplars, own->motif) || !count_shared_words(exemplars))
        return false;
    struct prospect prospects[MOST_TRIED];
    for (size_t i = 0, count = choose_prospects(exemplars, period, prospects); i < count; i++) {
        const struct exemplar *exemplar = prospects[i].exemplar;
        bool is_like = false;
        if (exemplar->family < relative->family &&
            !compare(exemplars, own, &exemplar->own, &is_like))
            return false;
        if (is_like)
            *relative = (struct relative){exemplar->family, is_reversed};
    }
    return true;
}

bool exemplars_find(struct exemplars *exemplars, const char *motif, struct relative *relative)
{
    struct prepared own;
    abelrun_arena_clear(&exemplars->motifs);
    if (!prepare(exemplars, motif, &exemplars->motifs, &own) ||
        !find_on_strand(exemplars, &own, false, relative))
        return false;
    own.motif = reversed_motif(own.motif);
    return !exemplars->model.settings->alphabet.is_dna ||
           find_on_strand(exemplars, &own, true, relative);
}
