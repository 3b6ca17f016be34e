#include "program/report/markup.h"

#include <math.h>
#include <stdio.h>

void write_html(struct writer *writer, const char *text)
{
    for (; *text; text++) {
        if (strchr("<>&\"'", *text))
            write_format(writer, "&#%d;", *text);
        else
            write_bytes(writer, text, 1);
    }
}

void write_name(struct writer *writer, const char *text)
{
    struct short_text escaped;
    escape(escaped.text, sizeof escaped.text, text, strlen(text));
    write_html(writer, escaped.text);
}

void write_swatch(struct writer *writer, const char *colour, const char *label)
{
    write_format(writer, " <span><i style=\"background:rgb(%s)\"></i>", colour);
    write_name(writer, label);
    write_text(writer, "</span>");
}

struct short_text counted(uint64_t count, const char *noun)
{
    struct short_text result;
    (void)snprintf(result.text, sizeof result.text, "%.30s %s%s", with_commas(count).text, noun,
                   count == 1 ? "" : "s");
    return result;
}

struct short_text counted_as(uint64_t count, struct noun noun)
{
    struct short_text result;
    (void)snprintf(result.text, sizeof result.text, "%.30s %s", with_commas(count).text,
                   count == 1 ? noun.one : noun.many);
    return result;
}

void write_sample(struct writer *writer, const char *letters, uint64_t length, size_t period,
                  size_t most)
{
    size_t shown = 0;
    write_text(writer, "<td class=\"text\"><code class=\"letters\">");
    for (size_t used = 0; letters[shown] && shown < length && used < most; shown++, used++) {
        bool starts_block = shown && period > 1 && shown % period == 0;
        used += starts_block;
        write_text(writer, starts_block ? " " : "");
        write_html(writer, (char[]){letters[shown], '\0'});
    }
    write_text(writer, shown < length ? "&hellip;</code></td>" : "</code></td>");
}

struct short_text percentage(uint64_t part, uint64_t whole)
{
    double percent = whole ? 100.0 * (double)part / (double)whole : 0;
    int decimals = percent > 0 ? (int)fmax(0, 2 - floor(log10(percent))) : 0;
    struct short_text result;
    (void)snprintf(result.text, sizeof result.text, "%.*f%%", decimals, percent);
    return result;
}

struct unit unit_for(uint64_t bases)
{
    return bases >= 1000000000 ? (struct unit){1e9, "Gb"}
           : bases >= 1000000  ? (struct unit){1e6, "Mb"}
           : bases >= 2000     ? (struct unit){1e3, "kb"}
                               : (struct unit){1, "bases"};
}
