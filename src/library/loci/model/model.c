#include "library/loci/model/model.h"

/* Percent, in the order of ABELRUN_PROTEIN, as in UniProtKB/Swiss-Prot. */
static const double amino_acid_shares[] = {8.3, 1.4, 5.5, 6.7, 3.9, 7.1, 2.3, 5.9, 5.8, 9.7,
                                           2.4, 4.1, 4.7, 3.9, 5.5, 6.6, 5.3, 6.9, 1.1, 2.9};

/* Over any count in a chain, so that sums of its powers tell counts apart until they wrap. */
#define WEIGHT_BASE 131

/* A letter pays for being right, and an edit for being wrong in one of so many ways. */
static struct price price_of(double error_rate, double ways, int fee_bits)
{
    return (struct price){in_units(-log2(1 - error_rate)),
                          in_units(log2(ways * (1 - error_rate) / error_rate)), fee_bits * BIT};
}

void abelrun_model_init(struct model *model, const struct settings *settings)
{
    const struct alphabet *alphabet = &settings->alphabet;
    *model = (struct model){.settings = settings};

    /* Any other letter in its place or before it. Deletions mostly give what one of those would. */
    double ways = GREATER(2, 2.0 * alphabet->size - 2);
    for (size_t i = 0; i < LEVELS; i++) {
        const struct level *level = &TUNING.levels[i];
        model->levels[i] = price_of(level->error_rate, ways * level->ways_share, level->fee_bits);
    }

    char letters[ABELRUN_LETTERS + 1];
    alphabet_spell(alphabet, letters);
    bool is_protein = strcmp(letters, ABELRUN_PROTEIN) == 0;
    memset(model->code_of, (int)alphabet->size, sizeof model->code_of);
    for (uint8_t code = 0; code < alphabet->size; code++) {
        model->set_of[code] = alphabet->set.of[(uint8_t)letters[code]];
        model->code_of[model->set_of[code]] = code;
        model->weights[code] = code ? model->weights[code - 1] * WEIGHT_BASE : 1;
        model->background.of[code] =
            (uint16_t)in_units(log2(is_protein ? 100 / amino_acid_shares[code] : alphabet->size));
    }
    for (size_t n = 1; n < COUNT_OF(model->logs); n++)
        model->logs[n] = (int16_t)in_units(log2((double)n));
    for (ptrdiff_t all = 2 * (TUNING.gc_radius + TUNING.gc_prior) + 1, strong = 1; strong < all;
         strong++)
        for (ptrdiff_t set = 1; set < BASE_SETS; set *= 2)
            model->base_bits[set][strong] =
                (uint16_t)price_of_base(model, set & STRONG ? strong : all - strong, all);

    model->uniform_bits = in_units(log2(alphabet->size));
    model->rough = model->levels[LENIENT];
    if (alphabet->size >= 4)
        model->rough.edit = (int64_t)((double)(model->uniform_bits - model->rough.letter) /
                                      (TUNING.rough_error_rate));
    model->rough.edit = LESSER(model->rough.edit, model->levels[LENIENT].edit);
}
