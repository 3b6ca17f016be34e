#include "program/support/text.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

#include "library/common/array.h"
#include "library/common/decimal.h"

size_t printable_length(const char *text, size_t length)
{
    const uint8_t *bytes = (const uint8_t *)text;
    if (bytes[0] < 0x80)
        return bytes[0] >= ' ' && bytes[0] != 0x7f;
    static const uint32_t least[] = {[2] = 0xa0, [3] = 0x800, [4] = 0x10000};
    size_t size = bytes[0] >= 0xf0 ? 4 : bytes[0] >= 0xe0 ? 3 : 2;
    if (bytes[0] < 0xc0 || bytes[0] > 0xf4 || size > length)
        return 0;
    uint32_t point = bytes[0] & (0x7fU >> size);
    for (size_t i = 1; i < size; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        point = point << 6 | (bytes[i] & 0x3fU);
    }
    bool is_surrogate = point >= 0xd800 && point <= 0xdfff;
    return point >= least[size] && point <= 0x10ffff && !is_surrogate ? size : 0;
}

void escape(char *escaped, size_t size, const char *text, size_t length)
{
    size_t used = 0, read = 0;
    while (read < length && used + 8 <= size) {
        size_t step = printable_length(text + read, length - read);
        if (step) {
            memcpy(escaped + used, text + read, step);
            used += step;
            read += step;
        } else {
            used += (size_t)snprintf(escaped + used, 5, "\\x%02x", (uint8_t)text[read++]);
        }
    }
    (void)snprintf(escaped + used, size - used, "%s", read < length ? "..." : "");
}

struct short_text shortened(const char *text)
{
    struct short_text result;
    escape(result.text, 128, text, strlen(text));
    return result;
}

struct short_text with_commas(uint64_t number)
{
    struct short_text result = {""};
    char digits[20], *at = result.text;
    size_t count = (size_t)(put_decimal(digits, number) - digits);
    for (size_t i = 0; i < count; i++) {
        if (i > 0 && (count - i) % 3 == 0)
            *at++ = ',';
        *at++ = digits[i];
    }
    return result;
}

struct short_text tenths_text(uint64_t tenths)
{
    struct short_text result;
    *put_decimal_tenths(result.text, tenths) = '\0';
    return result;
}

struct short_text vector_text(const abelrun_vector *vector)
{
    struct short_text result;
    abelrun_vector_format(vector, result.text);
    return result;
}

void to_upper_case(char *text, size_t length)
{
    for (size_t i = 0; i < length; i++)
        text[i] = (char)(text[i] >= 'a' && text[i] <= 'z' ? text[i] - ('a' - 'A') : text[i]);
}

bool starts_with(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

bool ends_with(const char *text, const char *suffix)
{
    size_t length = strlen(text), tail = strlen(suffix);
    return length >= tail && strcmp(text + length - tail, suffix) == 0;
}

size_t edit_distance(const char *one, const char *other)
{
    size_t row[64], length = strlen(other);
    if (length >= COUNT_OF(row) || strlen(one) >= COUNT_OF(row))
        return SIZE_MAX;
    for (size_t j = 0; j <= length; j++)
        row[j] = j;
    for (; *one; one++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            size_t changed = diagonal + (tolower((uint8_t)*one) != tolower((uint8_t)other[j - 1]));
            diagonal = row[j];
            row[j] = LESSER(changed, LESSER(row[j], row[j - 1]) + 1);
        }
    }
    return row[length];
}

char *formatted(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *text = length < 0 ? NULL : malloc((size_t)length + 1);
    if (text) {
        va_start(arguments, format);
        (void)vsnprintf(text, (size_t)length + 1, format, arguments);
        va_end(arguments);
    }
    return text;
}

char *region_text(const char *name, struct interval place)
{
    return formatted("%s:%" PRIu64 "-%" PRIu64, name, place.start + 1, place.end);
}
