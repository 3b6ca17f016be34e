#include "library/loci/model/given.h"

#define ANY_LETTER 0xff

/* OUTSIDE if the alphabet has no such letter. */
static uint8_t column_for(const struct alphabet *alphabet, char text)
{
    char letter = (char)('A' + letter_place(text));
    if (alphabet->is_dna)
        return set_of_code(letter);
    uint8_t set = alphabet->set.of[(uint8_t)letter];
    return set == OUTSIDE && letter == 'X' ? ANY_LETTER : set;
}

unsigned abelrun_choices_in(const struct model *model, uint8_t column)
{
    if (model->code_of[column] < model->settings->alphabet.size)
        return 1;
    unsigned choices = 0;
    for (unsigned code = 0; code < model->settings->alphabet.size; code++)
        choices += fits(model->set_of[code], column);
    return choices;
}

abelrun_status abelrun_given_add(struct given_motifs *given, const struct model *model,
                                 const char *text, struct given_motif added)
{
    abelrun_vector vector;
    abelrun_status status = text ? abelrun_vector_from_motif(&vector, text) : ABELRUN_BAD_ARGUMENT;
    if (status != ABELRUN_OK)
        return status;
    size_t length = strlen(text);
    uint8_t *columns = arena_take(&given->arena, length);
    if (!columns)
        return ABELRUN_NO_MEMORY;
    double bits = 0;
    for (size_t i = 0; i < length; i++) {
        if ((columns[i] = column_for(&model->settings->alphabet, text[i])) == OUTSIDE)
            return ABELRUN_NOT_IN_ALPHABET;
        bits += log2(abelrun_choices_in(model, columns[i]));
    }
    added.letter_bits = in_units(bits / (double)length);
    given->is_ambiguous |= added.is_ambiguous = bits > 0;
    added.motif = abelrun_motif(&given->arena, model, columns, length);
    added.motif = added.strand == '-' ? reversed_motif(added.motif) : added.motif;
    given->longest_period = GREATER(given->longest_period, added.motif.period);
    return added.motif.period && ARRAY_PUSH(&given->list, added) ? ABELRUN_OK : ABELRUN_NO_MEMORY;
}

abelrun_status abelrun_given_init(struct given_motifs *given, const struct model *model,
                                  const abelrun_options *options)
{
    if ((options->motif_count && !options->motifs) ||
        (options->both_strands && !model->settings->alphabet.is_dna))
        return ABELRUN_BAD_ARGUMENT;
    abelrun_status status = ABELRUN_OK;
    for (const char *strand = options->both_strands ? "+-" : "."; *strand; strand++)
        for (uint32_t i = 0; i < options->motif_count && status == ABELRUN_OK; i++)
            status = abelrun_given_add(given, model, options->motifs[i],
                                       (struct given_motif){.index = i, .strand = *strand});
    return status;
}

void abelrun_given_free(struct given_motifs *given)
{
    free(given->list.items);
    abelrun_arena_free(&given->arena);
}

struct given_as abelrun_fit_to(const struct given_motif *given, struct motif motif)
{
    const struct motif pattern = given->motif;
    if (pattern.period > motif.period || motif.period % pattern.period)
        return (struct given_as){0};
    for (uint32_t phase = 0; phase < pattern.period; phase++)
        if (fitting_columns(pattern, motif.columns + phase, 0) == UINT32_MAX &&
            fitting_length(pattern, motif.columns, -(ptrdiff_t)phase, motif.period) == motif.period)
            return (struct given_as){given, phase};
    return (struct given_as){0};
}

struct given_as abelrun_given_fit(const struct given_motifs *given, struct motif motif)
{
    struct given_as fit = {0};
    for (size_t i = 0; i < given->list.count && !fit.motif; i++)
        fit = abelrun_fit_to(&given->list.items[i], motif);
    return fit;
}
