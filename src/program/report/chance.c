/* The results beside those of --control, by period. */
#include "program/output/format.h"
#include "program/report/markup.h"
#include "program/report/sections.h"

static void count_by_class(const struct tally *tally, uint64_t counts[PERIOD_CLASSES])
{
    for (size_t i = 0; i < tally->periods.count; i++)
        counts[class_of_period(tally->periods.items[i].period)] += tally->periods.items[i].runs;
}

static void write_bar(struct writer *writer, uint64_t count, uint64_t most, const char *colour,
                      bool is_hollow)
{
    if (count)
        write_format(writer, "<i style=\"width:%.1f%%;%s rgb(%s)\"></i>",
                     100.0 * (double)count / (double)most,
                     is_hollow ? "border:1px solid" : "background:", colour);
}

static void write_counts(struct writer *writer, const char *label, uint64_t real, uint64_t control)
{
    write_format(writer, "<tr><th>%s</th><td>%s</td><td>%s</td><td>%s</td><td class=\"share\">",
                 label, with_commas(real).text, with_commas(control).text,
                 real ? percentage(LESSER(control, real), real).text : "");
}

void write_chance(const struct page *page)
{
    struct writer *writer = page->writer;
    uint64_t real[PERIOD_CLASSES] = {0}, control[PERIOD_CLASSES] = {0}, most = 1;
    count_by_class(page->tally, real);
    count_by_class(page->control, control);
    for (size_t i = 0; i < PERIOD_CLASSES; i++)
        most = GREATER(most, GREATER(real[i], control[i]));
    write_format(
        writer,
        "<caption>The control is the same letters, shuffled within each %s so as to keep "
        "their pairs. Its bars are hollow.</caption>\n<thead><tr><th>Period</th><th>Real</th>"
        "<th>Control</th><th>Explained by chance</th><th></th></tr></thead>\n",
        counted(page->request->control_window, "letter").text);
    for (size_t i = 0; i < PERIOD_CLASSES; i++) {
        if (!real[i] && !control[i])
            continue;
        write_counts(writer, period_classes[i].label, real[i], control[i]);
        write_bar(writer, real[i], most, period_classes[i].colour, false);
        write_bar(writer, control[i], most, period_classes[i].colour, true);
        write_text(writer, "</td></tr>\n");
    }
    write_counts(writer, "all", page->tally->runs, page->control->runs);
    write_text(writer, "</td></tr>\n");
}
