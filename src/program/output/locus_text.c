#include "program/output/locus_text.h"

#include "library/common/array.h"
#include "library/common/decimal.h"

char *put_result_name(char *at, const abelrun_run *run)
{
    if (run->kind != ABELRUN_KIND_TANDEM)
        return at + abelrun_vector_format(&run->vector, at);
    if (run->period > LONGEST_SPELLED_MOTIF)
        return stpcpy(put_decimal(at, run->period), "-mer");
    return stpcpy(stpcpy(stpcpy(at, "("), run->motif), ")n");
}

struct short_text result_name(const abelrun_run *run)
{
    struct short_text name;
    put_result_name(name.text, run);
    return name;
}

const char *kind_name(abelrun_kind kind)
{
    return kind == ABELRUN_KIND_TANDEM     ? "tandem"
           : kind == ABELRUN_KIND_SHUFFLED ? "shuffled"
                                           : NULL;
}

/* `doubled` holds the word twice. Two starts are compared letter by letter, and the loser skips all
 * that matched, so the time is linear. */
static const char *first_rotation(const char *doubled, size_t length)
{
    size_t starts[2] = {0, 1}, matched = 0;
    while (starts[0] < length && starts[1] < length && matched < length) {
        int order = doubled[starts[0] + matched] - doubled[starts[1] + matched];
        matched++;
        if (order) {
            starts[order < 0] += matched;
            starts[1] += starts[0] == starts[1];
            matched = 0;
        }
    }
    return doubled + LESSER(starts[0], starts[1]);
}

char *canonical_motif(const char *motif, bool is_dna)
{
    static const char complements['Z' + 1] = {['A'] = 'T', ['C'] = 'G', ['G'] = 'C', ['T'] = 'A'};
    size_t length = strlen(motif);
    char *text = formatted("%s%s%s%s", motif, motif, motif, motif), *other = text;
    if (!text)
        return NULL;
    if (is_dna) {
        other += 2 * length;
        for (size_t i = 0; i < 2 * length; i++)
            other[i] = complements[(uint8_t)text[2 * length - 1 - i]];
    }
    const char *forward = first_rotation(text, length), *reverse = first_rotation(other, length);
    memmove(text, memcmp(reverse, forward, length) < 0 ? reverse : forward, length);
    text[length] = '\0';
    return text;
}
