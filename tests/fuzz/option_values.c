/* Any text as a vector, motif, period list, number or region: a usage error, or a usable value. */
#include "program/cli/option_values.h"

#include "fuzz.h"
#include "program/cli/command_line.h"
#include "program/input/regions.h"

static void check_request(const struct request *request)
{
    for (size_t i = 0; i < request->vectors.count; i++) {
        abelrun_vector again;
        REQUIRE(abelrun_vector_parse(&again, vector_text(&request->vectors.items[i]).text) ==
                ABELRUN_OK);
        REQUIRE(abelrun_vector_compare(&again, &request->vectors.items[i]) == 0);
    }
    for (size_t i = 0; i < request->periods.count; i++) {
        abelrun_period_range range = request->periods.items[i];
        REQUIRE(range.first > 0 && range.first <= range.last && range.last <= ABELRUN_MAX_PERIOD);
    }
    REQUIRE(request->options.min_score >= 0);
}

static void try_region(const char *text)
{
    struct diagnostics diagnostics = {0};
    struct regions *regions = regions_new(&diagnostics);
    if (regions_add(regions, text) && regions_prepare(regions)) {
        const interval_list *list = regions_select(regions, "chr1");
        REQUIRE(list->count == 0 || list->items[0].start < list->items[0].end);
        REQUIRE(regions_check(regions, "input") == (list->count > 0));
    }
    regions_free(regions);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = size ? strndup((const char *)data, size) : strdup("");
    for (enum option_id id = 0; id < OPTION_COUNT; id++) {
        struct invocation invocation = {0};
        struct diagnostics diagnostics = {0};
        if (option_table[id].value && !store_value(&invocation, id, text, &diagnostics))
            REQUIRE(diagnostics.fault == FAULT_USAGE && !strchr(diagnostics.message, '\n'));
        else
            check_request(&invocation.request);
        invocation_free(&invocation);
    }
    try_region(text);
    free(text);
    return 0;
}
