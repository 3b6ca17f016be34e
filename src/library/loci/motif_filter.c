#include "library/loci/motif_filter.h"

#include "library/common/words.h"

/* IUPAC's codes, each at the index whose bits stand for A, C, G and T. */
static const char dna_codes[] = "-ACMGRSVTWYHKDBN";

/* 0 if the alphabet has no such letter. */
static uint32_t choices_for(const struct alphabet *alphabet, uint8_t letter, bool is_complemented)
{
    if (!alphabet->is_dna)
        return alphabet->code[letter] < alphabet->size ? 2U << alphabet->code[letter] : 0;
    const char *code = strchr(dna_codes, letter == 'U' ? 'T' : letter);
    uint32_t bases = code ? (uint32_t)(code - dna_codes) : 0;
    if (is_complemented)
        bases = (bases & 1) << 3 | (bases & 2) << 1 | (bases & 4) >> 1 | (bases & 8) >> 3;
    return bases << 1;
}

static abelrun_status add_motif(struct motif_filter *filter, const uint8_t *letters, size_t length,
                                const struct alphabet *alphabet, char strand)
{
    struct wanted_motif motif = {filter->choices.count, length, strand};
    if (!ARRAY_RESERVE(&filter->choices, motif.first + length) ||
        !ARRAY_PUSH(&filter->motifs, motif))
        return ABELRUN_NO_MEMORY;
    for (size_t i = 0; i < length; i++) {
        uint32_t choices =
            choices_for(alphabet, letters[strand == '-' ? length - 1 - i : i], strand == '-');
        if (!choices)
            return ABELRUN_NOT_IN_ALPHABET;
        filter->choices.items[filter->choices.count++] = choices;
    }
    return ABELRUN_OK;
}

static abelrun_status add_text(struct motif_filter *filter, const char *text,
                               const struct alphabet *alphabet, char strand)
{
    abelrun_vector vector;
    abelrun_status status = text ? abelrun_vector_from_motif(&vector, text) : ABELRUN_BAD_ARGUMENT;
    if (status != ABELRUN_OK)
        return status;
    size_t length = strlen(text);
    uint8_t *letters = calloc(length, 1);
    if (!letters)
        return ABELRUN_NO_MEMORY;
    for (size_t i = 0; i < length; i++)
        letters[i] = (uint8_t)('A' + letter_place(text[i]));
    status =
        add_motif(filter, letters, abelrun_primitive_length(letters, length), alphabet, strand);
    free(letters);
    return status;
}

abelrun_status abelrun_motif_filter_init(struct motif_filter *filter,
                                         const abelrun_options *options,
                                         const struct alphabet *alphabet)
{
    if ((options->motif_count && !options->motifs) || (options->both_strands && !alphabet->is_dna))
        return ABELRUN_BAD_ARGUMENT;
    abelrun_status status = ABELRUN_OK;
    for (const char *strand = options->both_strands ? "+-" : "."; *strand; strand++)
        for (size_t i = 0; i < options->motif_count && status == ABELRUN_OK; i++)
            status = add_text(filter, options->motifs[i], alphabet, *strand);
    return status;
}

void abelrun_motif_filter_free(struct motif_filter *filter)
{
    free(filter->motifs.items);
    free(filter->choices.items);
}

static bool starts_at(const uint32_t *choices, const motif_letters *motif, size_t column)
{
    for (size_t i = 0; i < motif->count; i++)
        if (!(choices[i] >> motif->items[(column + i) % motif->count] & 1))
            return false;
    return true;
}

const struct wanted_motif *abelrun_motif_filter_match(const struct motif_filter *filter,
                                                      const motif_letters *motif,
                                                      uint32_t first_column, uint32_t *head)
{
    for (size_t i = 0; i < filter->motifs.count; i++) {
        const struct wanted_motif *wanted = &filter->motifs.items[i];
        for (*head = 0; wanted->length == motif->count && *head < motif->count; ++*head)
            if (starts_at(filter->choices.items + wanted->first, motif, first_column + *head))
                return wanted;
    }
    return NULL;
}
