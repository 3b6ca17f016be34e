/* Fills in page.html. {{name}} is a section; {{runs}}...{{end}} and {{no runs}}...{{end}} are kept
 * only when they apply. */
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

static const struct {
    const char *placeholder;
    void (*write)(const struct page *);
} sections[] = {
    {"{{style}}", write_style},           {"{{title}}", write_title},
    {"{{totals}}", write_totals},         {"{{settings}}", write_settings_table},
    {"{{positions}}", write_positions},   {"{{periods}}", write_period_charts},
    {"{{histograms}}", write_histograms}, {"{{vectors}}", write_commonest_vectors},
    {"{{best}}", write_best_runs},
};

void write_report(const struct page *page)
{
    const char *text = (const char *)page_html;
    for (const char *mark; (mark = strstr(text, "{{")); text = strstr(mark, "}}") + 2) {
        write_bytes(page->writer, text, (size_t)(mark - text));
        if (starts_with(mark, page->tally->runs ? "{{no runs}}" : "{{runs}}"))
            mark = strstr(mark, "{{end}}");
        for (size_t i = 0; i < COUNT_OF(sections); i++)
            if (starts_with(mark, sections[i].placeholder))
                sections[i].write(page);
    }
    write_text(page->writer, text);
}
