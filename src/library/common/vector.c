#include "library/common/vector.h"

#include "library/common/array.h"
#include "library/common/decimal.h"
#include "library/common/settings.h"

static abelrun_status check_period(const abelrun_vector *vector)
{
    uint64_t period = abelrun_vector_period(vector);
    if (period == 0)
        return ABELRUN_BAD_VECTOR;
    return period > ABELRUN_MAX_PERIOD ? ABELRUN_PERIOD_TOO_LARGE : ABELRUN_OK;
}

static bool is_digit(char byte)
{
    return byte >= '0' && byte <= '9';
}

/* Anything over the limit is stored as just over it. */
static uint32_t saturated(uint32_t count)
{
    return LESSER(count, ABELRUN_MAX_PERIOD + 1);
}

abelrun_status abelrun_vector_parse(abelrun_vector *vector, const char *text)
{
    *vector = (abelrun_vector){{0}};
    bool seen[ABELRUN_LETTERS] = {false};
    while (*text) {
        int place = letter_place(*text++);
        if (place < 0 || seen[place])
            return ABELRUN_BAD_VECTOR;
        seen[place] = true;
        text += *text == '=';
        if (!is_digit(*text))
            return ABELRUN_BAD_VECTOR;
        for (; is_digit(*text); text++)
            vector->counts[place] = saturated(vector->counts[place] * 10 + (uint32_t)(*text - '0'));
        text += text[0] == ',' && text[1] != '\0';
    }
    return check_period(vector);
}

abelrun_status abelrun_vector_from_motif(abelrun_vector *vector, const char *motif)
{
    *vector = (abelrun_vector){{0}};
    for (; *motif; motif++) {
        int place = letter_place(*motif);
        if (place < 0)
            return ABELRUN_BAD_VECTOR;
        vector->counts[place] = saturated(vector->counts[place] + 1);
    }
    return check_period(vector);
}

abelrun_status abelrun_vector_fit(abelrun_vector *vector, const struct alphabet *alphabet)
{
    abelrun_status status = check_period(vector);
    if (status != ABELRUN_OK)
        return status;
    abelrun_vector fitted = {{0}};
    for (int place = 0; place < ABELRUN_LETTERS; place++) {
        unsigned code = alphabet->code['A' + place];
        if (code < alphabet->size)
            fitted.counts[alphabet->place[code]] += vector->counts[place];
        else if (vector->counts[place])
            return ABELRUN_NOT_IN_ALPHABET;
    }
    *vector = fitted;
    return ABELRUN_OK;
}

abelrun_status abelrun_vector_normalize(abelrun_vector *vector, const abelrun_options *options)
{
    struct settings settings;
    abelrun_status status = abelrun_settings_init(&settings, options);
    return status == ABELRUN_OK ? abelrun_vector_fit(vector, &settings.alphabet) : status;
}

size_t abelrun_vector_format(const abelrun_vector *vector, char text[ABELRUN_VECTOR_TEXT_SIZE])
{
    char *at = text;
    for (int place = 0; place < ABELRUN_LETTERS; place++) {
        if (vector->counts[place]) {
            *at++ = (char)('A' + place);
            at = put_decimal(at, vector->counts[place]);
        }
    }
    *at = '\0';
    return (size_t)(at - text);
}

uint64_t abelrun_vector_period(const abelrun_vector *vector)
{
    uint64_t period = 0;
    for (int place = 0; place < ABELRUN_LETTERS; place++)
        period += vector->counts[place];
    return period;
}

abelrun_vector abelrun_vector_complement(const abelrun_vector *vector)
{
    abelrun_vector complement = *vector;
    for (int i = 0; i < 4; i++)
        complement.counts["ACGT"[i] - 'A'] = vector->counts["TGCA"[i] - 'A'];
    return complement;
}

int abelrun_vector_compare(const abelrun_vector *left, const abelrun_vector *right)
{
    for (int place = 0; place < ABELRUN_LETTERS; place++)
        if (left->counts[place] != right->counts[place])
            return COMPARE(right->counts[place], left->counts[place]);
    return 0;
}

static int compare_vectors(const void *left, const void *right)
{
    return abelrun_vector_compare(left, right);
}

size_t abelrun_vectors_distinct(abelrun_vector *vectors, size_t count)
{
    qsort(vectors, count, sizeof *vectors, compare_vectors);
    size_t kept = 1;
    for (size_t i = 1; i < count; i++)
        if (abelrun_vector_compare(&vectors[kept - 1], &vectors[i]) != 0)
            vectors[kept++] = vectors[i];
    return kept;
}
