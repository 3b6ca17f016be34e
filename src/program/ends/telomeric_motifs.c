/* Prepares the motifs of a search for telomeres. */
#include "library/common/alphabet.h"
#include "library/common/canonical.h"
#include "library/common/words.h"
#include "program/ends/telomeres.h"

/* A longer motif has few exact copies in a noisy read, so its word is only this much of it. */
#define LONGEST_WORD 12

/* The yeasts have no fixed unit, so their letters may skip the columns in lower case. Chance fits
 * those more easily, so a match there counts half. */
static const struct built_in {
    const char *motif, *columns;
} built_ins[] = {
    {"TTAGGG"},                  /* vertebrates, many fungi, trypanosomes */
    {"TTTAGGG"},                 /* most plants, and Plasmodium */
    {"TTCAGGG"},                 /* Plasmodium */
    {"TTTTAGGG"},                /* green algae */
    {"TTAGG"},                   /* most insects */
    {"TCAGG"},                   /* many beetles */
    {"TTAGGC"},                  /* nematodes */
    {"TTGGGG"},                  /* Tetrahymena and Paramecium */
    {"TTTGGG"},                  /* Paramecium */
    {"TTTTGGGG"},                /* Oxytricha and Euplotes */
    {"TGTGGG", "TGgg"},          /* budding yeast */
    {"GGTTACA", "TTACacGGgggg"}, /* fission yeast */
};

/* Each of these is NULL if out of memory. */
static uint8_t *sets_of(struct arena *arena, const char *text, size_t length)
{
    uint8_t *sets = arena_take(arena, length);
    for (size_t i = 0; sets && i < length; i++)
        sets[i] = set_of_code(text[i]);
    return sets;
}

static uint8_t *turned(struct arena *arena, const uint8_t *items, size_t count, bool are_sets)
{
    uint8_t *other = items ? arena_take(arena, count) : NULL;
    for (size_t i = 0; other && i < count; i++)
        other[i] = are_sets ? complement_of_set(items[count - 1 - i]) : items[count - 1 - i];
    return other;
}

/* A built-in motif is named by its first rotation, as any other array is. */
static const char *text_of(struct arena *arena, const uint8_t *sets, size_t period, bool is_given)
{
    char *text = sets ? arena_take(arena, period + 1) : NULL;
    if (!text)
        return NULL;
    for (size_t i = 0; i < period; i++)
        text[i] = DNA_CODES[sets[i]];
    text[period] = '\0';
    if (is_given)
        return text;
    char *first = abelrun_canonical_motif(text, false);
    const char *kept = first ? arena_text(arena, first) : NULL;
    free(first);
    return kept;
}

static ptrdiff_t excess_of_g(const uint8_t *sets, size_t period)
{
    ptrdiff_t excess = 0;
    for (size_t i = 0; i < period; i++)
        excess += (sets[i] == set_of_code('G')) - (sets[i] == set_of_code('C'));
    return excess;
}

/* The word has the copy that starts at the alphabetically last rotation, so that no given rotation
 * matters. For the G-rich strand of a known telomere that is where its copies start. */
static uint8_t *word_of(struct arena *arena, const uint8_t *sets, size_t period, size_t length)
{
    size_t best = 0;
    for (size_t start = 1; start < period; start++) {
        size_t same = 0;
        while (same < period && sets[(start + same) % period] == sets[(best + same) % period])
            same++;
        best = sets[(start + same) % period] > sets[(best + same) % period] ? start : best;
    }
    uint8_t *word = arena_take(arena, length);
    for (size_t i = 0; word && i < length; i++)
        word[i] = sets[(best + period - 1 + i) % period];
    return word;
}

static bool add_strand(struct telomere_search *search, struct telomeric_motif motif)
{
    bool has_memory =
        motif.text && motif.turned_text && motif.columns && motif.is_optional && motif.word;
    for (uint32_t key = 0; key < COUNT_OF(search->by_key) && has_memory; key++) {
        bool fits = true;
        for (size_t i = 0; i < KEY_LETTERS; i++)
            fits &= motif.word[motif.word_length - 1 - i] >> (key >> 2 * i & 3) & 1;
        has_memory = !fits || ARRAY_PUSH(&search->by_key[key], (uint32_t)search->motifs.count);
    }
    return has_memory && ARRAY_PUSH(&search->motifs, motif);
}

/* `pattern` is NULL if the columns are the motif's own. */
static bool add_motif(struct telomere_search *search, const char *text, const char *pattern,
                      bool is_given)
{
    struct arena *arena = &search->arena;
    const uint8_t *sets = sets_of(arena, text, strlen(text));
    if (!sets)
        return false;
    const size_t period = abelrun_primitive_length(sets, strlen(text)),
                 count = pattern ? strlen(pattern) : period,
                 length = GREATER(KEY_LETTERS, LESSER(pattern ? period : period + 2, LONGEST_WORD));
    const ptrdiff_t excess = excess_of_g(sets, period);
    const uint8_t *other = turned(arena, sets, period, true);
    uint8_t *is_optional = arena_take(arena, count);
    if (!other || !is_optional)
        return false;
    const uint8_t *g_rich = excess < 0 ? other : sets, *c_rich = excess < 0 ? sets : other;
    for (size_t i = 0; i < count; i++)
        is_optional[i] = pattern && pattern[i] >= 'a';
    const struct telomeric_motif inwards = {text_of(arena, g_rich, period, is_given),
                                            text_of(arena, c_rich, period, is_given),
                                            excess != 0,
                                            pattern ? MATCH / 2 : MATCH,
                                            period,
                                            count,
                                            length,
                                            pattern ? sets_of(arena, pattern, count) : g_rich,
                                            is_optional,
                                            pattern ? sets
                                                    : word_of(arena, g_rich, period, length)};
    return add_strand(search,
                      (struct telomeric_motif){inwards.turned_text, inwards.text, false,
                                               inwards.match, period, count, length,
                                               turned(arena, inwards.columns, count, true),
                                               turned(arena, is_optional, count, false),
                                               turned(arena, inwards.word, length, true)}) &&
           add_strand(search, inwards);
}

bool telomere_search_init(struct telomere_search *search, const char *const *motifs, size_t count)
{
    bool has_memory = true;
    for (size_t i = 0; i < count && has_memory; i++)
        has_memory = add_motif(search, motifs[i], NULL, true);
    for (size_t i = 0; !count && i < COUNT_OF(built_ins) && has_memory; i++)
        has_memory = add_motif(search, built_ins[i].motif, built_ins[i].columns, false);
    return has_memory;
}

void telomere_search_release(struct telomere_search *search)
{
    for (size_t key = 0; key < COUNT_OF(search->by_key); key++)
        free(search->by_key[key].items);
    free(search->motifs.items);
    free(search->cores.items);
    free(search->found.items);
    free(search->cells.items);
    abelrun_arena_free(&search->arena);
}
