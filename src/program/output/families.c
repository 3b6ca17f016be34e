/* A short motif is a family of its own. A long one joins the oldest family that has an exemplar
 * like it, or founds one. A family's exemplars are the motif that founded it, and that of each
 * later locus that was far longer than any before. So they are few, and no chain of small steps
 * leads from one satellite to another. */
#include "program/output/families.h"

#include <htslib/khash.h>
#include <inttypes.h>
#include <stdio.h>

#include "library/common/array.h"
#include "library/common/canonical.h"
#include "program/output/exemplars.h"
#include "program/output/locus_text.h"
#include "program/support/klib.h"

/* A locus is an exemplar if it is so many times as long as the family's longest. */
#define FAR_LONGER 2
#define LINE_LETTERS 60

/* By canonical motif, of a short family or an exemplar. The strand is that of the canonical. */
KLIB(KHASH_MAP_INIT_STR(known, struct relative)) // NOLINT
/* By period, how many families have it in their name. */
KLIB(KHASH_MAP_INIT_INT(counts, uint32_t)) // NOLINT

struct families {
    bool is_dna;
    ARRAY(struct family) list;
    khash_t(known) * known;
    khash_t(counts) * counts;
    struct exemplars *exemplars;
};

struct families *families_new(const struct settings *settings)
{
    struct families *families = calloc(1, sizeof *families);
    if (families && (families->known = kh_init(known)) && (families->counts = kh_init(counts)) &&
        (families->exemplars = exemplars_new(settings))) {
        families->is_dna = settings->alphabet.is_dna;
        return families;
    }
    families_free(families);
    return NULL;
}

void families_free(struct families *families)
{
    if (!families)
        return;
    for (khint_t i = 0; families->known && i < kh_end(families->known); i++)
        if (kh_exist(families->known, i))
            free((char *)kh_key(families->known, i));
    kh_destroy(known, families->known);
    kh_destroy(counts, families->counts);
    exemplars_free(families->exemplars);
    for (size_t i = 0; i < families->list.count; i++)
        free(families->list.items[i].motif);
    free(families->list.items);
    free(families);
}

/* A motif, and how it stands to its canonical form. */
struct member {
    const abelrun_run *locus;
    char *canonical;
    bool is_reversed, is_known;
};

static bool found_family(struct families *families, const struct member *member,
                         struct relative *relative)
{
    uint32_t period = member->locus->period;
    struct family family = {.number = families->list.count};
    *relative = (struct relative){(uint32_t)family.number, false};
    if (period <= LONGEST_SPELLED_MOTIF) {
        relative->is_reversed = member->is_reversed;
        (void)snprintf(family.name, sizeof family.name, "(%s)n", member->canonical);
        return ARRAY_PUSH(&families->list, family);
    }
    int is_new;
    khint_t i = kh_put(counts, families->counts, period, &is_new);
    if (is_new < 0)
        return false;
    uint32_t *count = &kh_value(families->counts, i);
    *count = is_new ? 1 : *count + 1; // NOLINT(clang-analyzer-core.*): it cannot follow khash
    (void)snprintf(family.name, sizeof family.name, "%" PRIu32 "-mer.%" PRIu32, period, *count);
    return ARRAY_PUSH(&families->list, family);
}

static bool find_family(struct families *families, struct member *member, struct relative *relative)
{
    khint_t i = kh_get(known, families->known, member->canonical);
    if ((member->is_known = i != kh_end(families->known))) {
        *relative = kh_value(families->known, i);
        relative->is_reversed ^= member->is_reversed;
        return true;
    }
    relative->family = NO_FAMILY;
    return (member->locus->period <= LONGEST_SPELLED_MOTIF ||
            exemplars_find(families->exemplars, member->locus->motif, relative)) &&
           (relative->family != NO_FAMILY || found_family(families, member, relative));
}

/* Takes the canonical motif over. */
static bool remember(struct families *families, struct member *member, struct relative relative)
{
    int is_new;
    khint_t i = kh_put(known, families->known, member->canonical, &is_new);
    if (is_new < 0)
        return false;
    member->canonical = NULL;
    relative.is_reversed ^= member->is_reversed;
    kh_value(families->known, i) = relative;
    return true;
}

static bool add_member(struct families *families, struct member *member, struct relative relative)
{
    const abelrun_run *locus = member->locus;
    struct family *family = &families->list.items[relative.family];
    uint64_t length = locus->end - locus->start, longest = family->longest;
    bool is_short = locus->period <= LONGEST_SPELLED_MOTIF;
    family->loci++;
    family->bases += length;
    if (length <= longest)
        return true;
    family->longest = length;
    free(family->motif);
    if (!(family->motif = strdup(is_short ? member->canonical : locus->motif)))
        return false;
    if (!is_short && relative.is_reversed)
        abelrun_reverse_complement(family->motif, locus->period);
    return member->is_known || length < FAR_LONGER * longest ||
           (remember(families, member, relative) &&
            (is_short || exemplars_add(families->exemplars, family->motif, relative.family)));
}

bool families_join(struct families *families, const abelrun_run *locus, struct membership *joined)
{
    struct member member = {locus, abelrun_canonical_motif(locus->motif, families->is_dna)};
    char *own_strand = abelrun_canonical_motif(locus->motif, false);
    bool has_memory = member.canonical && own_strand;
    member.is_reversed = has_memory && strcmp(member.canonical, own_strand) != 0;
    struct relative relative;
    has_memory = has_memory && find_family(families, &member, &relative) &&
                 add_member(families, &member, relative);
    if (has_memory)
        *joined = (struct membership){&families->list.items[relative.family],
                                      relative.is_reversed ? '-' : '+'};
    free(member.canonical);
    free(own_strand);
    return has_memory;
}

static int compare_families(const void *left, const void *right)
{
    const struct family *one = left, *other = right;
    return one->bases != other->bases ? COMPARE(other->bases, one->bases)
                                      : COMPARE(one->number, other->number);
}

void families_sort(struct families *families)
{
    SORT(struct family, families->list.items, families->list.count, compare_families);
}

const struct family *families_at(const struct families *families, size_t index)
{
    return index < families->list.count ? &families->list.items[index] : NULL;
}

void write_family_library(struct writer *writer, const struct families *families)
{
    const struct family *family;
    for (size_t i = 0; (family = families_at(families, i)); i++) {
        write_format(writer, ">%s loci=%" PRIu64 " bases=%" PRIu64 "\n", family->name, family->loci,
                     family->bases);
        for (size_t done = 0, length = strlen(family->motif); done < length; done += LINE_LETTERS)
            write_format(writer, "%.*s\n", LINE_LETTERS, family->motif + done);
    }
}
