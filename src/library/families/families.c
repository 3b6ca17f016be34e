/* A short motif is a family of its own. A long one joins the largest family that has an exemplar
 * like it, or founds one. A family's exemplars are the motif that founded it, and that of each
 * later locus that made it much larger. So they are few, and no chain of small steps leads from one
 * satellite to another.
 *
 * A locus is named as it comes, so a family's period is fixed by its founder. Later loci vote on
 * its letters. But a satellite often begins with a scrap of another period, so a locus that dwarfs
 * such a family founds a new one, which takes the later loci. */
#include "library/common/canonical.h"
#include "library/common/decimal.h"
#include "library/common/text_table.h"
#include "library/families/exemplars.h"
#include "library/families/profile.h"

/* A locus is an exemplar if it has one part in so many of its family's bases so far. */
#define EXEMPLAR_SHARE 4
/* It dwarfs a family if it has so many times its bases, which then lose at most a tenth. */
#define DWARFING 10
#define NO_FAMILY UINT32_MAX

struct family {
    abelrun_family shown;
    struct motif frame; /* whose columns the votes are in */
    float *votes;       /* NULL until a second motif joins */
    float copies;       /* of all its loci */
    uint32_t successor; /* that dwarfed it, or NO_FAMILY */
};

struct abelrun_families {
    struct settings settings;
    struct model model;
    ARRAY(struct family) list;
    /* By the canonical motif of a short family or an exemplar: twice the family's number, and one
     * more if that motif is on its other strand. By "178-mer": how many families are named so. */
    struct text_table known;
    struct exemplars exemplars;
    struct arena kept;
    ARRAY(const abelrun_family *) ranked;

    /* Room to work in. */
    ARRAY(uint8_t) sets;
    struct arena motifs;
};

/* A locus, and how it stands to its canonical motif. */
struct member {
    const abelrun_run *locus;
    char *canonical;
    bool is_reversed;
    struct motif motif; /* in the end, on its family's strand */
    struct relative relative;
};

static bool is_short(const struct member *member)
{
    return member->locus->period <= LONGEST_SPELLED_MOTIF;
}

/* Its period is 0 if out of memory. */
static struct motif motif_of(abelrun_families *families, const char *text, size_t period)
{
    const struct settings *settings = &families->settings;
    if (!ARRAY_RESERVE(&families->sets, period))
        return (struct motif){0};
    settings->kernels->translate((const uint8_t *)text, period, &settings->alphabet.set,
                                 families->sets.items);
    return abelrun_whole_motif(&families->motifs, &families->model, families->sets.items, period);
}

/* NULL if out of memory. */
static const char *name_for(abelrun_families *families, const struct member *member)
{
    char name[64];
    if (is_short(member)) {
        const size_t period = member->locus->period;
        name[0] = '(';
        memcpy((char *)memcpy(name + 1, member->canonical, period) + period, ")n", sizeof ")n");
        return arena_text(&families->kept, name);
    }
    char *end = memcpy(put_decimal(name, member->locus->period), "-mer.", sizeof "-mer.");
    uint32_t *count = abelrun_text_table_add(&families->known, name);
    if (!count)
        return NULL;
    *put_decimal(end + strlen(end), ++*count) = '\0';
    return arena_text(&families->kept, name);
}

static bool found_family(abelrun_families *families, struct member *member)
{
    const size_t period = member->locus->period;
    member->relative.family = (uint32_t)families->list.count;
    char *consensus = arena_take(&families->kept, period + 1);
    if (consensus)
        *consensus = '\0';
    struct family family = {
        {name_for(families, member), consensus, (uint32_t)period, member->relative.family},
        is_short(member) ? motif_of(families, member->canonical, period) : member->motif,
        .successor = NO_FAMILY};
    return family.shown.name && family.shown.consensus && family.frame.period &&
           abelrun_motif_copy_to(&family.frame, &families->kept) &&
           ARRAY_PUSH(&families->list, family);
}

static uint32_t living(const abelrun_families *families, uint32_t family)
{
    while (families->list.items[family].successor != NO_FAMILY)
        family = families->list.items[family].successor;
    return family;
}

static bool find_family(abelrun_families *families, struct member *member, const uint32_t *known)
{
    struct relative *best = &member->relative;
    *best = (struct relative){NO_FAMILY, is_short(member) && member->is_reversed};
    if (known)
        *best = (struct relative){living(families, *known / 2), *known % 2 != member->is_reversed};
    if (known || is_short(member))
        return true;
    if (!abelrun_exemplars_find(&families->exemplars, member->motif))
        return false;
    /* The prospects are aligned from the largest family down, until one is alike. */
    struct exemplars *exemplars = &families->exemplars;
    uint64_t sizes[COUNT_OF(exemplars->prospects)] = {0};
    for (size_t i = 0; i < exemplars->prospect_count; i++) {
        uint32_t *family = &exemplars->prospects[i].relative.family;
        sizes[i] = families->list.items[ *family = living(families, *family)].shown.bases;
    }
    for (bool is_like = false; !is_like;) {
        size_t next = 0;
        for (size_t i = 1; i < exemplars->prospect_count; i++)
            next = sizes[i] > sizes[next] ? i : next;
        if (!sizes[next])
            break;
        sizes[next] = 0;
        if (!abelrun_exemplars_compare(exemplars, &exemplars->prospects[next], &is_like))
            return false;
        *best = is_like ? exemplars->prospects[next].relative : *best;
    }
    return true;
}

static bool cast_votes(abelrun_families *families, struct family *family, struct motif motif,
                       float copies)
{
    const size_t size = families->settings.alphabet.size * sizeof *family->votes;
    return (family->votes || (family->votes = calloc(family->frame.period, size))) &&
           abelrun_add_to_profile(family->votes, &families->model, family->frame, motif, copies,
                                  &families->exemplars.aligner);
}

/* Votes cannot add or remove a column. So a locus that outweighs all before it gives the columns,
 * and their consensus votes in those. */
static bool change_frame(abelrun_families *families, struct family *family, struct motif frame)
{
    char *text = (char *)family->shown.consensus;
    abelrun_spell_profile(family->votes, &families->model, family->frame, text);
    const struct motif earlier = motif_of(families, text, family->frame.period);
    if (!earlier.period || !abelrun_motif_copy_to(&frame, &families->kept))
        return false;
    family->frame = frame;
    free(family->votes);
    family->votes = NULL;
    return cast_votes(families, family, earlier, family->copies);
}

static bool vote(abelrun_families *families, struct family *family, const struct member *member)
{
    const float copies =
        (float)(member->locus->end - member->locus->start) / (float)member->locus->period;
    bool has_memory = true;
    if (family->shown.loci && !is_short(member)) {
        if (copies > family->copies && member->motif.period == family->frame.period)
            has_memory = change_frame(families, family, member->motif);
        else if (!family->votes)
            has_memory = cast_votes(families, family, family->frame, family->copies);
        has_memory = has_memory && cast_votes(families, family, member->motif, copies);
    }
    family->copies += copies;
    return has_memory;
}

static bool remember(abelrun_families *families, const struct family *family, struct member *member)
{
    uint32_t *known = abelrun_text_table_add(&families->known, member->canonical);
    if (!known)
        return false;
    *known = 2 * member->relative.family + (member->relative.is_reversed != member->is_reversed);
    struct motif motif = family->shown.loci ? member->motif : family->frame;
    return is_short(member) ||
           ((!family->shown.loci || abelrun_motif_copy_to(&motif, &families->kept)) &&
            abelrun_exemplars_add(&families->exemplars, motif, member->relative.family));
}

static bool join(abelrun_families *families, struct member *member)
{
    const abelrun_run *locus = member->locus;
    const uint64_t length = locus->end - locus->start;
    const uint32_t *known = abelrun_text_table_find(&families->known, member->canonical);
    const bool is_known = known != NULL;
    abelrun_arena_clear(&families->motifs);
    if (!is_short(member) &&
        !(member->motif = motif_of(families, locus->motif, locus->period)).period)
        return false;
    if (!find_family(families, member, known))
        return false;
    member->motif = member->relative.is_reversed ? reversed_motif(member->motif) : member->motif;

    const uint32_t found = member->relative.family;
    const abelrun_family *old = found == NO_FAMILY ? NULL : &families->list.items[found].shown;
    if (!old || (old->period != locus->period && length / DWARFING >= old->bases)) {
        if (!found_family(families, member))
            return false;
        if (found != NO_FAMILY)
            families->list.items[found].successor = member->relative.family;
    }
    struct family *family = &families->list.items[member->relative.family];
    abelrun_family *shown = &family->shown;
    if (!vote(families, family, member) || (!is_known && length >= shown->bases / EXEMPLAR_SHARE &&
                                            !remember(families, family, member)))
        return false;
    shown->loci++;
    shown->bases += length;
    shown->pair_loci += locus->copies < 3;
    shown->pair_bases += locus->copies < 3 ? length : 0;
    return true;
}

static bool is_tandem_locus(const abelrun_families *families, const abelrun_run *locus)
{
    if (!locus || locus->kind != ABELRUN_KIND_TANDEM || !locus->motif || !locus->period ||
        locus->period > ABELRUN_MAX_PERIOD || locus->start >= locus->end)
        return false;
    for (size_t i = 0; i < locus->period; i++) {
        const uint8_t set = families->settings.alphabet.set.of[(uint8_t)locus->motif[i]];
        if (set == OUTSIDE || letter_of(&families->model, set) != locus->motif[i])
            return false;
    }
    return !locus->motif[locus->period];
}

abelrun_status abelrun_families_add(abelrun_families *families, const abelrun_run *locus,
                                    const abelrun_family **family, char *strand)
{
    *family = NULL;
    if (!is_tandem_locus(families, locus))
        return ABELRUN_BAD_ARGUMENT;
    struct member member = {locus};
    member.canonical = abelrun_canonical_strand(locus->motif, families->settings.alphabet.is_dna,
                                                &member.is_reversed);
    if (member.canonical && join(families, &member)) {
        *family = &families->list.items[member.relative.family].shown;
        *strand = member.relative.is_reversed ? '-' : '+';
    }
    free(member.canonical);
    return *family ? ABELRUN_OK : ABELRUN_NO_MEMORY;
}

static int compare_families(const void *left, const void *right)
{
    const abelrun_family *one = *(const abelrun_family *const *)left,
                         *other = *(const abelrun_family *const *)right;
    return one->bases != other->bases ? COMPARE(other->bases, one->bases)
                                      : COMPARE(one->number, other->number);
}

abelrun_status abelrun_families_list(abelrun_families *families, const abelrun_family *const **list,
                                     size_t *count)
{
    *list = NULL;
    *count = 0;
    if (!ARRAY_RESERVE(&families->ranked, families->list.count + 1))
        return ABELRUN_NO_MEMORY;
    for (size_t i = 0; i < families->list.count; i++) {
        const struct family *family = &families->list.items[i];
        abelrun_spell_profile(family->votes, &families->model, family->frame,
                              (char *)family->shown.consensus);
        if (family->shown.loci)
            families->ranked.items[(*count)++] = &family->shown;
    }
    qsort(families->ranked.items, *count, sizeof(const abelrun_family *), compare_families);
    *list = families->ranked.items;
    return ABELRUN_OK;
}

abelrun_status abelrun_families_new(abelrun_families **families, const abelrun_options *options)
{
    abelrun_families *made = calloc(1, sizeof *made);
    const abelrun_status status =
        made ? abelrun_settings_init(&made->settings, options) : ABELRUN_NO_MEMORY;
    *families = status == ABELRUN_OK ? made : NULL;
    if (status != ABELRUN_OK) {
        free(made);
        return status;
    }
    abelrun_model_init(&made->model, &made->settings);
    made->exemplars.model = &made->model;
    return ABELRUN_OK;
}

void abelrun_families_free(abelrun_families *families)
{
    if (!families)
        return;
    for (size_t i = 0; i < families->list.count; i++)
        free(families->list.items[i].votes);
    free(families->list.items);
    abelrun_text_table_free(&families->known);
    abelrun_exemplars_free(&families->exemplars);
    abelrun_arena_free(&families->kept);
    free(families->ranked.items);
    free(families->sets.items);
    abelrun_arena_free(&families->motifs);
    free(families);
}
