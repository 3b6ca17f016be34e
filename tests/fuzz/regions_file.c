/* Any bytes as a regions file: sound regions, or a one-line refusal that names the file. */
#include <htslib/hts_log.h>

#include "files.h"
#include "program/input/regions.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    hts_set_log_level(HTS_LOG_OFF);
    char *path = save("regions", data, size);
    struct diagnostics diagnostics = {0};
    struct regions *regions = regions_new(&diagnostics);
    if (regions_add_file(regions, path, &diagnostics) && regions_prepare(regions)) {
        const interval_list *list = regions_select(regions, "chr1");
        for (size_t i = 0; i < list->count; i++)
            REQUIRE(list->items[i].start < list->items[i].end &&
                    (i == 0 || list->items[i - 1].end <= list->items[i].start));
        regions_check(regions, path);
    }
    REQUIRE(!diagnostics.failed ||
            (starts_with(diagnostics.message, path) && !strchr(diagnostics.message, '\n')));
    regions_free(regions);
    remove_files(&path, 1);
    return 0;
}
