#include "program/output/stats.h"
#include "program/report/markup.h"
#include "program/report/sections.h"
#include "program/support/paths.h"

#define MOST_LISTED 24

void write_title(const struct page *page)
{
    const string_list *files = &page->request->files;
    const char *first = name_of_input(files->items[0]);
    write_html(page->writer, shortened(first + folder_length(first)).text);
    if (files->count > 1)
        write_format(page->writer, " and %s", counted(files->count - 1, "more file").text);
}

static void write_tile(struct writer *writer, const char *figure, const char *label)
{
    write_format(writer, "<div><dt>%s</dt><dd>%s</dd></div>\n", label, figure);
}

void write_totals(const struct page *page)
{
    const struct tally *tally = page->tally;
    write_tile(page->writer, with_commas(tally->runs).text, "runs");
    write_tile(page->writer, with_commas(tally->covered_bases).text, "bases in runs");
    write_tile(page->writer, percentage(tally->covered_bases, tally->scanned_bases).text,
               "of bases scanned");
    write_tile(page->writer, with_commas(tally->scanned_bases).text, "bases scanned");
    write_tile(page->writer, with_commas(tally->bases).text, "bases in all");
    write_tile(page->writer, with_commas(tally->records).text,
               tally->records == 1 ? "record" : "records");
    write_tile(page->writer, with_commas(page->survey->landscape.records_with_runs).text,
               "with a run");
}

static void begin_row(struct writer *writer, const char *label)
{
    write_format(writer, "<tr><th>%s</th><td>", label);
}

static void end_row(struct writer *writer, size_t items)
{
    if (items > MOST_LISTED)
        write_format(writer, " and %s more", with_commas(items - MOST_LISTED).text);
    write_text(writer, "</td></tr>\n");
}

static void write_list_row(struct writer *writer, const char *label, const string_list *list)
{
    if (list->count == 0)
        return;
    begin_row(writer, label);
    for (size_t i = 0; i < LESSER(list->count, MOST_LISTED); i++) {
        write_text(writer, i ? ", " : "");
        write_html(writer, shortened(name_of_input(list->items[i])).text);
    }
    end_row(writer, list->count);
}

static void write_search_row(struct writer *writer, const struct request *request)
{
    begin_row(writer, request->vectors.count ? "Vectors" : "Periods");
    write_periods(writer, request, MOST_LISTED);
    for (size_t i = 0; i < LESSER(request->vectors.count, MOST_LISTED); i++)
        write_format(writer, "%s%s", i ? ", " : "", vector_text(&request->vectors.items[i]).text);
    end_row(writer, request->vectors.count);
}

void write_settings_table(const struct page *page)
{
    struct writer *writer = page->writer;
    const struct request *request = page->request;
    const abelrun_options *options = &request->options;
    begin_row(writer, "Command");
    write_format(writer, "abelrun %s, version %s", request->command, abelrun_version());
    end_row(writer, 0);
    write_list_row(writer, "Input", &request->files);
    write_list_row(writer, "Regions", &request->regions);
    write_list_row(writer, "Regions from", &request->region_files);
    write_search_row(writer, request);

    char letters[ABELRUN_LETTERS + 1];
    alphabet_spell(&page->tally->settings->alphabet, letters);
    begin_row(writer, "Alphabet");
    write_format(writer, "%s (%s); lower case is %s", request->alphabet, letters,
                 options->skip_masked ? "skipped" : "searched");
    end_row(writer, 0);
    begin_row(writer, "Filters");
    write_format(writer, "at least %g bits and %s copies", options->min_score,
                 with_commas(options->min_copies).text);
    if (options->min_length)
        write_format(writer, ", and %s long", counted(options->min_length, "base").text);
    end_row(writer, 0);
    begin_row(writer, "Kept");
    write_format(writer, "%s%s", options->anchored ? "anchored runs" : "runs",
                 !request->vectors.count && !options->keep_redundant
                     ? " that no better run half covers"
                     : ", overlapping or not");
    end_row(writer, 0);
}
