#include "program/input/aligned.h"

#include <errno.h>
#include <htslib/khash.h>
#include <inttypes.h>
#include <strings.h>

#include "program/input/alignment_file.h"
#include "program/support/text.h"

static bool fail_file(const struct alignment_file *file, const char *cause)
{
    const struct input *input = file->lexer->input;
    return fail_at(input->diagnostics, &(struct place){.file = input->place.file}, "%s", cause);
}

static int compare_groups(const void *left, const void *right)
{
    return strcmp(((const struct read_group *)left)->id, ((const struct read_group *)right)->id);
}

/* Sequencers and aligners write these where nobody named the sample. */
static bool is_placeholder(const char *sample)
{
    static const char *const words[] = {
        "UnnamedSample", "unnamed", "unknown", "default", "none", "NA", "N/A", "*", ".", ""};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (strcasecmp(sample, words[i]) == 0)
            return true;
    return false;
}

static bool list_groups(struct aligned *aligned)
{
    for (int i = 0, count = sam_hdr_count_lines(aligned->header, "RG"); i < count; i++) {
        kstring_t sample = KS_INITIALIZE;
        const int found = sam_hdr_find_tag_pos(aligned->header, "RG", i, "SM", &sample);
        const char *id = sam_hdr_line_name(aligned->header, "RG", i);
        if (found != 0 || !sample.l || is_placeholder(sample.s))
            ks_free(&sample);
        const struct read_group group = {id && found >= -1 ? strdup(id) : NULL, sample.s};
        if (!group.id || !ARRAY_PUSH(&aligned->groups, group)) {
            free(group.id);
            ks_free(&sample);
            return false;
        }
    }
    const struct read_group *groups = aligned->groups.items;
    SORT(struct read_group, aligned->groups.items, aligned->groups.count, compare_groups);
    aligned->only_sample = aligned->groups.count ? groups->sample : NULL;
    for (size_t i = 1; i < aligned->groups.count && aligned->only_sample; i++)
        if (!groups[i].sample || strcmp(groups[i].sample, groups->sample) != 0)
            aligned->only_sample = NULL;
    return true;
}

/* A reference may lack some sequences, such as decoys. Reads there get no flanks from it. */
static bool open_reference(struct aligned *aligned, const struct alignment_file *file)
{
    if (!reference_open(&aligned->reference, file))
        return false;
    bool has_any = false;
    for (size_t i = 0; i < aligned->sequences.count; i++) {
        struct reference_sequence *sequence = &aligned->sequences.items[i];
        has_any |= sequence->is_in_reference =
            faidx_has_seq(aligned->reference.index, sequence->name);
    }
    const struct input *input = file->lexer->input;
    return has_any ||
           fail_at(input->diagnostics, &(struct place){.file = input->place.file},
                   "--reference %s has none of the header's sequences, such as '%s'",
                   shortened(file->reference).text, shortened(aligned->sequences.items->name).text);
}

/* They may give any of the sequence's names. */
static const interval_list *select_regions(const struct aligned *aligned, int sequence)
{
    const interval_list *list =
        regions_select(aligned->regions, sam_hdr_tid2name(aligned->header, sequence));
    kstring_t others = KS_INITIALIZE;
    char *rest = NULL;
    if (sam_hdr_find_tag_pos(aligned->header, "SQ", sequence, "AN", &others) == 0)
        for (char *name = strtok_r(others.s, ",", &rest); name; name = strtok_r(NULL, ",", &rest))
            list = regions_select_also(aligned->regions, list, name);
    ks_free(&others);
    return list;
}

static const char *asker(const struct aligned *aligned)
{
    return aligned->request->is_measure ? "measure" : "--aligned";
}

bool aligned_begin(struct aligned *aligned, const struct alignment_file *file)
{
    const struct input *input = file->lexer->input;
    int count = sam_hdr_nref(aligned->header = file->header);
    if (count <= 0 || strcmp(sam_hdr_tid2name(file->header, 0), NO_SEQUENCE) == 0)
        return fail_at(input->diagnostics, &(struct place){.file = input->place.file},
                       "%s needs aligned reads, but no header names a reference; align them, or "
                       "keep the header with samtools view -h",
                       asker(aligned));
    errno = 0;
    if (sam_hdr_count_lines(file->header, "SQ") < 0)
        return require_memory(input->diagnostics, errno != ENOMEM) &&
               fail_file(file, "the header has an @SQ or @RG line that is not valid; mend it with "
                               "samtools reheader");
    if (!require_memory(input->diagnostics, ARRAY_RESERVE(&aligned->sequences, (size_t)count)))
        return false;
    for (int i = 0; i < count; i++) {
        const char *name = sam_hdr_tid2name(file->header, i);
        if (!*name || strlen(name) > MAX_NAME_LENGTH || strpbrk(name, " \t\n\v\f\r"))
            return fail_file(file, "the header has a reference sequence whose name is not valid");
        struct reference_sequence sequence = {strdup(name),
                                              (uint64_t)sam_hdr_tid2len(file->header, i)};
        if (!require_memory(input->diagnostics, sequence.name != NULL))
            return false;
        sequence.is_circular = is_circular(file, i);
        if (aligned->regions) {
            sequence.regions = select_regions(aligned, i);
            regions_end_record(aligned->regions, &(struct place){input->place.file, .name = name},
                               sequence.length);
        }
        aligned->sequences.items[aligned->sequences.count++] = sequence;
    }
    aligned->last_position = -1;
    return require_memory(input->diagnostics, list_groups(aligned)) &&
           (!aligned->regions || regions_check(aligned->regions, input->place.file)) &&
           (!file->reference || open_reference(aligned, file));
}

/* Reads with no sequence come last, which their -1 does when it is unsigned. */
static bool check_order(struct aligned *aligned, const struct alignment_file *file)
{
    const bam1_core_t *core = &file->read->core;
    uint32_t sequence = (uint32_t)core->tid;
    int64_t position = core->tid < 0 ? -1 : core->pos;
    if (sequence < aligned->last_sequence ||
        (sequence == aligned->last_sequence && position < aligned->last_position))
        return LEXER_FAIL(file->lexer,
                          "the reads are not sorted by coordinate, as %s "
                          "needs; sort them with samtools sort",
                          asker(aligned));
    aligned->last_sequence = sequence;
    aligned->last_position = position;
    return true;
}

static bool check_alignment(const struct aligned *aligned, const struct alignment_file *file)
{
    const bam1_t *read = file->read;
    if ((size_t)read->core.tid >= aligned->sequences.count ||
        (uint64_t)read->core.pos >= aligned->sequences.items[read->core.tid].length)
        return LEXER_FAIL(file->lexer,
                          "the read is aligned past the end of its reference sequence");
    const uint32_t *cigar = bam_get_cigar(read);
    for (uint32_t i = 0; i < read->core.n_cigar; i++)
        if (bam_cigar_op(cigar[i]) > BAM_CDIFF)
            return LEXER_FAIL(file->lexer,
                              "the read's CIGAR has an operation other than MIDNSHP=X");
    return bam_cigar2qlen((int)read->core.n_cigar, cigar) == (hts_pos_t)stored_length(file) ||
           LEXER_FAIL(file->lexer, "the read's CIGAR and sequence differ in length");
}

/* Of the clips at one end of a CIGAR, from which a step leads inwards. */
static uint64_t reach_of_end(const uint32_t *end, ptrdiff_t step, size_t operations)
{
    uint64_t letters = 0;
    for (; operations && is_clip(*end); end += --operations ? step : 0)
        letters += bam_cigar_oplen(*end);
    return letters ? (uint64_t)clip_reach(letters) + 1 : 0;
}

struct interval reach_of(const uint32_t *cigar, size_t operations, struct interval span)
{
    const uint64_t before = reach_of_end(cigar, 1, operations),
                   after = reach_of_end(cigar + operations - 1, -1, operations),
                   reach = GREATER(before, after);
    return (struct interval){span.start - LESSER(span.start, reach), span.end + reach};
}

bool aligned_selects(struct aligned *aligned, struct alignment_file *file)
{
    const bam1_t *read = file->read;
    aligned->has_reads = true;
    if (file->names_sequence && read->core.tid < 0)
        return LEXER_FAIL(file->lexer, "the read's reference sequence is not in the header");
    /* An unmapped read may name a sequence but no place on it, and then stand anywhere. */
    if ((read->core.tid >= 0 && read->core.pos < 0) || !check_order(aligned, file) ||
        !is_aligned(read) || !read->core.n_cigar)
        return false;
    aligned->has_aligned_reads = true;
    if (read->core.flag & (BAM_FSECONDARY | aligned->request->excluded_flags) ||
        read->core.qual < aligned->request->min_mapq || !stored_length(file) ||
        !check_alignment(aligned, file))
        return false;
    const struct reference_sequence *sequence = &aligned->sequences.items[read->core.tid];
    const interval_list *regions = sequence->regions;
    const struct interval reach =
        reach_of(bam_get_cigar(read), read->core.n_cigar,
                 (struct interval){(uint64_t)read->core.pos, (uint64_t)bam_endpos(read)});
    return !regions || intervals_overlap(regions, reach.start, reach.end) ||
           (sequence->is_circular && reach.end > sequence->length &&
            intervals_overlap(regions, 0, reach.end - sequence->length));
}

void aligned_end(const struct aligned *aligned, const struct alignment_file *file)
{
    if (aligned->has_reads && !aligned->has_aligned_reads)
        fail_file(file, aligned->request->is_measure
                            ? "measure needs aligned reads, but none of these is; align them"
                            : "--aligned needs aligned reads, but none of these is; align them, or "
                              "leave --aligned out");
}

static void spell_haplotype(const bam1_t *read, char text[HAPLOTYPE_SIZE])
{
    const uint8_t *tag = bam_aux_get(read, "HP");
    const char *value = (const char *)tag + (tag != NULL);
    if (tag && strchr("cCsSiI", *tag))
        (void)snprintf(text, HAPLOTYPE_SIZE, "%" PRId64, bam_aux2i(tag));
    else if (tag && (*tag == 'A' || *tag == 'Z') && *value)
        escape(text, HAPLOTYPE_SIZE, value, *tag == 'A' ? 1 : strlen(value));
    else
        memcpy(text, ".", sizeof ".");
}

static uint64_t phase_set_of(const bam1_t *read)
{
    const uint8_t *tag = bam_aux_get(read, "PS");
    return !tag ? 0 : *tag == 'Z' ? kh_str_hash_func(bam_aux2Z(tag)) : (uint64_t)bam_aux2i(tag);
}

static int32_t group_of(const struct aligned *aligned, const bam1_t *read)
{
    uint8_t *tag = aligned->groups.count ? bam_aux_get(read, "RG") : NULL;
    const struct read_group key = {tag && *tag == 'Z' ? (char *)tag + 1 : NULL};
    const struct read_group *group =
        key.id ? bsearch(&key, aligned->groups.items, aligned->groups.count, sizeof key,
                         compare_groups)
               : NULL;
    return group ? (int32_t)(group - aligned->groups.items) : NO_GROUP;
}

static uint64_t whole_length(const bam1_t *read, size_t stored)
{
    const uint32_t *cigar = bam_get_cigar(read), *last = cigar + read->core.n_cigar - 1;
    return stored + (bam_cigar_op(*cigar) == BAM_CHARD_CLIP ? bam_cigar_oplen(*cigar) : 0) +
           (last > cigar && bam_cigar_op(*last) == BAM_CHARD_CLIP ? bam_cigar_oplen(*last) : 0);
}

static void push(struct aligned *aligned, struct alignment *added)
{
    *(aligned->first ? &aligned->last->next : &aligned->first) = added;
    aligned->last = added;
}

bool aligned_push_copy(struct aligned *aligned, const struct alignment *read)
{
    const size_t size = (size_t)(read->name - (const char *)read) + strlen(read->name) + 1;
    struct alignment *added = malloc(size);
    if (!added)
        return false;
    memcpy(added, read, size);
    added->next = NULL;
    added->name = (const char *)(added->cigar + added->operations);
    push(aligned, added);
    return true;
}

bool aligned_push(struct aligned *aligned, const struct alignment_file *file, const char *name)
{
    const bam1_t *read = file->read;
    size_t cigar_size = read->core.n_cigar * sizeof(uint32_t), name_size = strlen(name) + 1;
    struct alignment *added = malloc(sizeof *added + cigar_size + name_size);
    if (!require_memory(file->lexer->input->diagnostics, added != NULL))
        return false;
    *added = (struct alignment){.sequence = (size_t)read->core.tid,
                                .position = (uint64_t)read->core.pos,
                                .is_reverse = bam_is_rev(read),
                                .is_supplementary = read->core.flag & BAM_FSUPPLEMENTARY,
                                .mate = (uint8_t)mate_number(read),
                                .group = group_of(aligned, read),
                                .read_length = whole_length(read, stored_length(file)),
                                .operations = read->core.n_cigar};
    added->sample = added->group == NO_GROUP ? aligned->only_sample
                                             : aligned->groups.items[added->group].sample;
    spell_haplotype(read, added->haplotype);
    if (aligned->request->needs_genotypes && strcmp(added->haplotype, ".") != 0)
        added->phase_set = phase_set_of(read);
    memcpy(added->cigar, bam_get_cigar(read), cigar_size);
    added->name = memcpy(added->cigar + added->operations, name, name_size);
    push(aligned, added);
    return true;
}

struct alignment *aligned_pop(struct aligned *aligned)
{
    struct alignment *first = aligned->first;
    aligned->first = first->next;
    return first;
}

void aligned_release(struct aligned *aligned)
{
    while (aligned->first)
        free(aligned_pop(aligned));
    for (size_t i = 0; i < aligned->sequences.count; i++)
        free(aligned->sequences.items[i].name);
    free(aligned->sequences.items);
    for (size_t i = 0; i < aligned->groups.count; i++) {
        free(aligned->groups.items[i].id);
        free(aligned->groups.items[i].sample);
    }
    free(aligned->groups.items);
    reference_free(&aligned->reference);
}
