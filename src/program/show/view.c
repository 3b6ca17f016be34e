#include "program/show/view.h"

#include <ctype.h>
#include <inttypes.h>

#include "library/common/array.h"
#include "library/common/decimal.h"

const abelrun_details *details_of(const struct view *view)
{
    const abelrun_details *details;
    return abelrun_inspect(view->inspector, view->run, (const char *)view->letters, &details)
               ? NULL
               : details;
}

void begin_row(const struct view *view, const char *label, uint64_t offset)
{
    char digits[24];
    int width = (int)(put_decimal(digits, view->run->end) - digits);
    *(offset == NO_POSITION ? digits : put_decimal(digits, view->run->start + offset + 1)) = '\0';
    write_format(view->writer, "%8s  %*s  ", label, width, digits);
}

void write_letters(const struct view *view, const uint8_t *letters, size_t count)
{
    /* Green, blue, yellow and red for A, C, G and T, as in IGV. */
    static const int colours[] = {32, 34, 33, 31, 35, 36};
    if (!view->in_colour) {
        write_bytes(view->writer, letters, count);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        bool is_change = view->run->motif && (islower(letters[i]) || letters[i] == '-');
        write_format(
            view->writer, is_change ? "\033[7;%dm%c\033[27m" : "\033[%dm%c",
            colours[view->settings->alphabet.code[is_change ? toupper(letters[i]) : letters[i]] %
                    COUNT_OF(colours)],
            letters[i]);
    }
    write_text(view->writer, "\033[0m");
}

void write_omission(const struct view *view, uint64_t count, const char *noun)
{
    write_format(view->writer, "%8s  %" PRIu64 " more %s (--full shows them)\n", "...", count,
                 noun);
}

void write_part(const struct view *view, const char *label, uint64_t offset, size_t count,
                const char *remark)
{
    size_t shown = view->in_full ? count : LESSER(count, MOST_ROWS * ROW_LETTERS);
    for (size_t done = 0; done < shown; done += ROW_LETTERS) {
        begin_row(view, done ? "" : label, offset + done);
        write_letters(view, view->letters + offset + done, LESSER(shown - done, ROW_LETTERS));
        write_format(view->writer, "%s\n", done + ROW_LETTERS < shown ? "" : remark);
    }
    if (shown < count)
        write_omission(view, count - shown, "letters");
}
