/* Fills in page.html. {{name}} is a part, and {{if name}}...{{end name}} is kept only when it
 * applies. */
#include "program/report/page.h"

#include "program/support/text.h"

static const unsigned char page_html[] = {
#include "page.html.inc"
    0};

static const unsigned char page_css[] = {
#include "page.css.inc"
    0};

static void write_style(const struct page *page)
{
    write_text(page->writer, (const char *)page_css);
}

static void write_many(const struct page *page)
{
    write_text(page->writer, page->noun.many);
}

static void write_many_as_title(const struct page *page)
{
    write_text(page->writer, page->noun.title);
}

static const struct {
    const char *placeholder;
    void (*write)(const struct page *);
} parts[] = {
    {"{{style}}", write_style},
    {"{{many}}", write_many},
    {"{{Many}}", write_many_as_title},
    {"{{title}}", write_title},
    {"{{totals}}", write_totals},
    {"{{settings}}", write_settings_table},
    {"{{alleles}}", write_alleles},
    {"{{chance}}", write_chance},
    {"{{reads}}", write_read_lengths},
    {"{{positions}}", write_positions},
    {"{{legend}}", write_legend},
    {"{{periods}}", write_period_charts},
    {"{{histograms}}", write_histograms},
    {"{{identity}}", write_identity_map},
    {"{{vectors}}", write_commonest_vectors},
    {"{{families}}", write_families},
    {"{{satellites}}", write_satellites},
    {"{{best}}", write_best_runs},
    {"{{largest}}", write_largest_arrays},
    {"{{shuffled}}", write_best_shuffled},
};

/* Where to go on from a mark: itself, or the end of a part that does not apply. */
static const char *past_inapplicable(const struct page *page, const char *mark)
{
    const struct request *request = page->request;
    bool has_some = page->tally && page->tally->runs > 0;
    const struct {
        const char *start, *end;
        bool applies;
    } conditions[] = {
        {"{{if measure}}", "{{end measure}}", request->is_measure},
        {"{{if search}}", "{{end search}}", !request->is_measure},
        {"{{if runs}}", "{{end runs}}", request_is_for_runs(request)},
        {"{{if loci}}", "{{end loci}}", request_is_for_loci(request)},
        {"{{if reversals}}", "{{end reversals}}", request_is_for_reversals(request)},
        {"{{if arrays}}", "{{end arrays}}", page->satellites != NULL},
        {"{{if reads}}", "{{end reads}}", page->sites != NULL},
        {"{{if control}}", "{{end control}}", page->control != NULL},
        {"{{if periods}}", "{{end periods}}", has_some && page->tally->periods.count > 1},
        {"{{if some}}", "{{end some}}", has_some},
        {"{{if none}}", "{{end none}}", !has_some}};
    for (size_t i = 0; i < COUNT_OF(conditions); i++)
        if (starts_with(mark, conditions[i].start) && !conditions[i].applies)
            return strstr(mark, conditions[i].end);
    return mark;
}

void write_report(const struct page *page)
{
    const char *text = (const char *)page_html;
    for (const char *mark; (mark = strstr(text, "{{")); text = strstr(mark, "}}") + 2) {
        write_bytes(page->writer, text, (size_t)(mark - text));
        mark = past_inapplicable(page, mark);
        for (size_t i = 0; i < COUNT_OF(parts); i++)
            if (starts_with(mark, parts[i].placeholder))
                parts[i].write(page);
    }
    write_text(page->writer, text);
}
