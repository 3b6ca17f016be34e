#include "library/loci/wanted.h"

#include "library/loci/likeness.h"

/* IUPAC's codes, each at the index whose bits stand for A, C, G and T. */
static const char dna_codes[] = "-ACMGRSVTWYHKDBN";
#define ANY_LETTER 0xff
/* A word with more spellings says too little to be a seed. */
#define MOST_SPELLINGS 256
#define LONGEST_WORD 12
/* Ambiguous columns can give a short motif hundreds of words. */
#define LEAST_HASH_BITS 17

/* OUTSIDE if the alphabet has no such letter. */
static uint8_t column_for(const struct alphabet *alphabet, char text)
{
    char letter = (char)('A' + letter_place(text));
    if (alphabet->is_dna) {
        const char *code = strchr(dna_codes, letter == 'U' ? 'T' : letter);
        return code ? (uint8_t)(code - dna_codes) : OUTSIDE;
    }
    uint8_t set = alphabet->set.of[(uint8_t)letter];
    return set == OUTSIDE && letter == 'X' ? ANY_LETTER : set;
}

static unsigned choices_in(const struct model *model, uint8_t column)
{
    unsigned choices = 0;
    for (unsigned code = 0; code < model->settings->alphabet.size; code++)
        choices += fits(model->set_of[code], column);
    return choices;
}

/* The first column of `motif` from which its whole period fits `pattern`; the period if none. */
static uint32_t fitting_rotation(const struct motif *motif, const struct motif *pattern)
{
    for (uint32_t phase = 0; phase < motif->period; phase++) {
        uint32_t i = 0;
        while (i < motif->period && fits(motif->forwards[(phase + i) % motif->period],
                                         pattern->forwards[i % pattern->period]))
            i++;
        if (i == motif->period)
            return phase;
    }
    return motif->period;
}

static abelrun_status add_motif(struct wanted *wanted, const struct model *model,
                                const uint8_t *columns, size_t count, char strand)
{
    struct wanted_motif added = {.strand = strand};
    if (!ARRAY_RESERVE(&wanted->motifs, wanted->motifs.count + 1) ||
        !abelrun_motif_set(&added.motif, model, columns, count))
        return ABELRUN_NO_MEMORY;
    uint32_t period = added.motif.period;
    double bits = 0;
    for (size_t i = 0; i < period; i++)
        bits += log2(choices_in(model, columns[i]));
    added.letter_bits = in_units(bits / period);
    wanted->is_ambiguous |= bits > 0;
    wanted->motifs.items[wanted->motifs.count++] = added;
    wanted->shortest_period =
        wanted->motifs.count > 1 ? LESSER(wanted->shortest_period, period) : period;
    wanted->longest_period = GREATER(wanted->longest_period, period);
    return ABELRUN_OK;
}

static abelrun_status add_text(struct wanted *wanted, const struct model *model, const char *text,
                               char strand)
{
    abelrun_vector vector;
    abelrun_status status = text ? abelrun_vector_from_motif(&vector, text) : ABELRUN_BAD_ARGUMENT;
    if (status != ABELRUN_OK)
        return status;
    size_t length = strlen(text);
    uint8_t *columns = calloc(length, 1);
    if (!columns)
        return ABELRUN_NO_MEMORY;
    for (size_t i = 0; i < length; i++) {
        uint8_t column =
            column_for(&model->settings->alphabet, text[strand == '-' ? length - 1 - i : i]);
        columns[i] = strand == '-' ? complement_of(column) : column;
    }
    status = memchr(columns, OUTSIDE, length) ? ABELRUN_NOT_IN_ALPHABET
                                              : add_motif(wanted, model, columns, length, strand);
    free(columns);
    return status;
}

/* Enters every spelling of the word that starts at a column. */
static bool index_word(struct wanted *wanted, const struct model *model, uint32_t motif,
                       uint32_t column)
{
    const uint8_t *columns = wanted->motifs.items[motif].motif.forwards + column;
    unsigned spellings = 1;
    for (size_t i = 0; i < wanted->word_length && spellings <= MOST_SPELLINGS; i++)
        spellings *= choices_in(model, columns[i]);
    for (unsigned spelling = 0; spelling < spellings && spellings <= MOST_SPELLINGS; spelling++) {
        uint8_t word[16] = {0};
        for (unsigned i = 0, rest = spelling; i < wanted->word_length; i++) {
            unsigned choices = GREATER(1, choices_in(model, columns[i])), skipped = rest % choices;
            const uint8_t *set = model->set_of;
            while (!fits(*set, columns[i]) || skipped--)
                set++;
            word[i] = *set;
            rest /= choices;
        }
        uint32_t hash = wanted_hash(wanted, word), *first = &wanted->first_word[hash / 8];
        wanted->has_hash[hash / 8] |= (uint8_t)(1U << hash % 8);
        if (!ARRAY_PUSH(&wanted->words, ((struct wanted_word){motif, column, *first})))
            return false;
        *first = (uint32_t)wanted->words.count;
    }
    return true;
}

/* The more words there are, the longer they must be for chance to give few of them. */
static bool index_words(struct wanted *wanted, const struct model *model)
{
    size_t columns = 0;
    double ambiguity = 0;
    for (size_t i = 0; i < wanted->motifs.count; i++) {
        columns += wanted->motifs.items[i].motif.period;
        ambiguity +=
            (double)wanted->motifs.items[i].letter_bits / BIT / (double)wanted->motifs.count;
    }
    double bits = log2((double)GREATER(columns, BAND)) + TUNING.wanted_rarity_bits;
    double letter_bits = fmax(1, log2(model->settings->alphabet.size) - ambiguity);
    wanted->word_length = (unsigned)fmin(LONGEST_WORD, ceil(bits / letter_bits));
    wanted->hash_bits = (unsigned)fmax(LEAST_HASH_BITS, ceil(log2((double)columns * 64)));
    memset(wanted->word_masks, UINT8_MAX, wanted->word_length);
    size_t hashes = (size_t)1 << wanted->hash_bits;
    if (!(wanted->has_hash = calloc(hashes / 8, 1)) ||
        !(wanted->first_word = calloc(hashes / 8, sizeof(uint32_t))))
        return false;
    for (uint32_t motif = 0; motif < wanted->motifs.count; motif++) {
        size_t earlier = wanted->words.count;
        for (uint32_t column = 0; column < wanted->motifs.items[motif].motif.period; column++)
            if (!index_word(wanted, model, motif, column))
                return false;
        if (wanted->words.count == earlier) {
            if (!ARRAY_PUSH(&wanted->words, ((struct wanted_word){motif, 0, wanted->first_vague})))
                return false;
            wanted->first_vague = (uint32_t)wanted->words.count;
        }
    }
    return true;
}

abelrun_status abelrun_wanted_motifs_init(struct wanted *wanted, const struct model *model,
                                          const abelrun_options *options)
{
    if ((options->motif_count && !options->motifs) ||
        (options->both_strands && !model->settings->alphabet.is_dna))
        return ABELRUN_BAD_ARGUMENT;
    abelrun_status status = ABELRUN_OK;
    for (const char *strand = options->both_strands ? "+-" : "."; *strand; strand++)
        for (size_t i = 0; i < options->motif_count && status == ABELRUN_OK; i++)
            status = add_text(wanted, model, options->motifs[i], *strand);
    if (status == ABELRUN_OK && wanted->motifs.count && !index_words(wanted, model))
        return ABELRUN_NO_MEMORY;
    return status;
}

void abelrun_wanted_motifs_free(struct wanted *wanted)
{
    for (size_t i = 0; i < wanted->motifs.count; i++)
        free(wanted->motifs.items[i].motif.room.items);
    free(wanted->motifs.items);
    free(wanted->has_hash);
    free(wanted->first_word);
    free(wanted->words.items);
}

/* Kinship is what would make one copy of `motif` a locus of `other`, whose letters are known. */
static bool compare(const struct model *model, const struct motif *motif,
                    const struct wanted_motif *other, int64_t letter_bits,
                    struct traceback *traceback, struct kinship *kinship)
{
    struct likeness likeness;
    if (!abelrun_likeness(model, motif, &other->motif, letter_bits - other->letter_bits, traceback,
                          &likeness))
        return false;
    if (likeness.saved >= TUNING.locus_bits * BIT)
        *kinship = (struct kinship){other, likeness.phase};
    return true;
}

bool abelrun_wanted_kin(const struct wanted *wanted, const struct model *model,
                        const struct motif *motif, int64_t letter_bits, struct traceback *traceback,
                        struct kinship *kinship)
{
    const struct wanted_motif *motifs = wanted->motifs.items;
    uint32_t period = motif->period, phase;
    *kinship = (struct kinship){0};
    if (period + lag_slack(period) < wanted->shortest_period)
        return true;
    for (size_t i = 0; i < wanted->motifs.count && !kinship->wanted; i++)
        if (motifs[i].motif.period == period &&
            (phase = fitting_rotation(motif, &motifs[i].motif)) < period)
            *kinship = (struct kinship){&motifs[i], phase};
    for (size_t i = 0; i < wanted->motifs.count && !kinship->wanted; i++)
        if (LESSER(period, motifs[i].motif.period) > (uint32_t)TUNING.short_motif &&
            are_like_lags(period, motifs[i].motif.period) &&
            !compare(model, motif, &motifs[i], letter_bits, traceback, kinship))
            return false;
    return true;
}

bool abelrun_wanted_includes(const struct wanted *wanted, const struct motif *motif)
{
    for (size_t i = 0; i < wanted->motifs.count && motif->period >= 2 * wanted->shortest_period;
         i++) {
        const struct motif *pattern = &wanted->motifs.items[i].motif;
        if (motif->period % pattern->period == 0 &&
            fitting_rotation(motif, pattern) < motif->period)
            return true;
    }
    return false;
}
