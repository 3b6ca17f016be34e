#include "program/input/table_row.h"

void table_row_read(struct table_row *row, struct lexer *lexer)
{
    size_t length = 0;
    if (lexer_peek(lexer) == 0xef && !lexer_skip_mark(lexer))
        row->line[length++] = '?';
    for (int byte; (byte = lexer_peek(lexer)) > '\0' && !is_line_end(byte) && length < LONGEST_ROW;
         lexer_take(lexer, 1, false))
        row->line[length++] = (char)byte;
    row->line[length] = '\0';
}

static bool separates(char byte, char separator)
{
    return byte == separator || (separator == ' ' && byte == '\t');
}

/* Copies a cell in quotes, in which two stand for one. Returns what follows, or NULL if it is not
 * one. */
static const char *copy_quoted(const char *from, char separator, char **to)
{
    char *end = *to;
    if (*from++ != '"')
        return NULL;
    for (; *from && (*from != '"' || from[1] == '"'); from += 1 + (*from == '"'))
        *end++ = *from;
    if (!*from++)
        return NULL;
    from += separator == ' ' ? 0 : strspn(from, " ");
    if (*from && !separates(*from, separator))
        return NULL;
    *to = end;
    return from;
}

void table_row_split(struct table_row *row, char separator)
{
    const char *from = row->line, *blanks = separator == '\t' ? " " : " \t";
    char *to = row->text;
    for (row->count = 0; row->count < MOST_CELLS; from++) {
        from += strspn(from, blanks);
        char *cell = row->cells[row->count++] = to;
        const char *after = copy_quoted(from, separator, &to);
        for (; !after && *from && !separates(*from, separator); from++)
            *to++ = *from;
        from = after ? after : from;
        while (to > cell && is_blank(to[-1]))
            to--;
        *to++ = '\0';
        if (!*from)
            break;
    }
}
