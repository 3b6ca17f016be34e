/* The index is built from the finished file, by the code that tabix itself uses. */
#include "program/output/tabix.h"

#include <errno.h>
#include <htslib/tbx.h>

#include "program/support/paths.h"
#include "program/support/text.h"

#define TBI_REACH ((uint64_t)1 << 29)

struct tabix {
    struct consumer consumer;
    const struct format *format;
    struct diagnostics *diagnostics;
    uint64_t longest;
    char *path;
    struct target_file file;
};

static void end_record(struct consumer *consumer, const struct record *record, uint64_t length)
{
    (void)record;
    struct tabix *tabix = (struct tabix *)consumer;
    tabix->longest = GREATER(tabix->longest, length);
}

static void add_locus(struct consumer *consumer, const struct record *record,
                      const struct measured_locus *locus)
{
    end_record(consumer, record, locus->known->place.end);
}

static void release(struct consumer *consumer)
{
    struct tabix *tabix = (struct tabix *)consumer;
    target_file_release(&tabix->file);
    free(tabix->path);
}

struct tabix *tabix_new(const struct format *format, struct diagnostics *diagnostics)
{
    struct tabix *tabix = malloc(sizeof *tabix);
    if (tabix)
        *tabix = (struct tabix){
            .consumer = {.end_record = end_record, .locus = add_locus, .release = release},
            .format = format,
            .diagnostics = diagnostics,
            .file = {.descriptor = -1}};
    return tabix;
}

/* CSI has 3 bits for each level above `shift`, and htslib fills levels only up to 31 bits. */
static int shift_for(uint64_t longest)
{
    int bits = 32;
    while (bits < 62 && longest >= (uint64_t)1 << bits)
        bits++;
    return longest < TBI_REACH ? 0 : bits == 32 ? 14 : bits == 33 ? 15 : bits;
}

bool tabix_build(struct tabix *tabix, const struct target_file *data)
{
    const struct format *format = tabix->format;
    int shift = shift_for(tabix->longest);
    tabix->path = formatted("%s.%s", data->name, shift ? "csi" : "tbi");
    if (!require_memory(tabix->diagnostics, tabix->path != NULL) ||
        !target_file_open(&tabix->file, tabix->path, tabix->diagnostics))
        return false;

    tbx_conf_t columns = format == &vcf_file_format    ? tbx_conf_vcf
                         : format->has_gff_coordinates ? tbx_conf_gff
                                                       : tbx_conf_bed;
    columns.line_skip = format->always_has_header;
    char *from = local_path(data->temporary, "");
    char *to = local_path(tabix->file.temporary ? tabix->file.temporary : tabix->path, "");
    if (require_memory(tabix->diagnostics, from && to)) {
        errno = 0;
        if (tbx_index_build3(from, to, shift, 0, &columns) != 0)
            fail_at(tabix->diagnostics, &(struct place){.file = tabix->path},
                    "cannot build the index: %s",
                    errno && errno != EINVAL
                        ? strerror(errno)
                        : "two records may have the same name; make the names unique");
    }
    free(from);
    free(to);
    return !tabix->diagnostics->failed && target_file_close(&tabix->file);
}

struct target_file *tabix_file(struct tabix *tabix)
{
    return &tabix->file;
}
