/* The digits are kept as text until their scale is known, so no value is rounded. */
#include "library/common/numbers.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "library/common/array.h"

#define DIGITS "0123456789"
#define LARGEST_EXPONENT 99

/* Returns the end of the digits before the point, and counts them. */
static const char *pass_groups(const char *text, long *digits)
{
    size_t first = strspn(text, DIGITS);
    const char *at = text + first;
    for (*digits = (long)first;
         first && first <= 3 && *text != '0' && *at == ',' && strspn(at + 1, DIGITS) == 3; at += 4)
        *digits += 3;
    return at;
}

/* Steps past an exponent or a unit, and returns its power of ten. */
static long take_scale(const char **text)
{
    static const char units[] = "KMG";
    const char *at = *text;
    if (toupper((uint8_t)*at) == 'E' && isdigit((uint8_t)at[1 + (at[1] == '+' || at[1] == '-')])) {
        char *end;
        long power = strtol(at + 1, &end, 10);
        *text = end;
        return GREATER(-LARGEST_EXPONENT, LESSER(power, LARGEST_EXPONENT));
    }
    const char *unit = *at ? strchr(units, toupper((uint8_t)*at)) : NULL;
    at += unit != NULL;
    const bool has_b = toupper((uint8_t)*at) == 'B';
    *text = at + (has_b && toupper((uint8_t)at[1]) == 'P' ? 2 : unit && has_b);
    return unit ? 3 * (unit - units + 1) : 0;
}

static bool append_digit(uint64_t *value, unsigned digit)
{
    if (*value > (INT64_MAX - (uint64_t)digit) / 10)
        return false;
    *value = 10 * *value + digit;
    return true;
}

bool abelrun_take_number(const char **text, struct number *number)
{
    long whole_digits;
    const char *first = *text + (**text == '+'), *end = pass_groups(first, &whole_digits);
    if (*end == '.')
        end += 1 + strspn(end + 1, DIGITS);
    if (!whole_digits && end - first < 2)
        return false;
    *text = end;
    whole_digits += take_scale(text);

    *number = (struct number){0, false};
    for (const char *at = first; at < end || whole_digits > 0; at += at < end) {
        if (at < end && !isdigit((uint8_t)*at))
            continue;
        unsigned digit = at < end ? (unsigned)(*at - '0') : 0;
        if (whole_digits-- <= 0)
            number->has_fraction |= digit != 0;
        else if (!append_digit(&number->whole, digit))
            return false;
    }
    return true;
}

bool abelrun_parse_count(const char *text, uint64_t *count)
{
    struct number number;
    if (abelrun_has_doubtful_point(text) || !abelrun_take_number(&text, &number) || *text ||
        number.has_fraction)
        return false;
    *count = number.whole;
    return true;
}

bool abelrun_has_doubtful_point(const char *text)
{
    size_t whole = strspn(text, DIGITS);
    return whole && whole <= 3 && *text != '0' && text[whole] == '.' &&
           strspn(text + whole + 1, DIGITS) == 3 && !text[whole + 4];
}
