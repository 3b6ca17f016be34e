/* Numbers as text, several times as fast as printf: dense output is mostly numbers. */
#ifndef ABELRUN_DECIMAL_H
#define ABELRUN_DECIMAL_H

#include <stdint.h>
#include <string.h>

/* Writes up to 20 digits and no NUL. Returns the place after them. */
static inline char *put_decimal(char *text, uint64_t number)
{
    static const char pairs[] = "00010203040506070809101112131415161718192021222324"
                                "25262728293031323334353637383940414243444546474849"
                                "50515253545556575859606162636465666768697071727374"
                                "75767778798081828384858687888990919293949596979899";
    if (number < 10) {
        *text = (char)('0' + number);
        return text + 1;
    }
    size_t digits = 2;
    for (uint64_t bound = 100; digits < 20 && number >= bound; bound *= 10)
        digits++;
    char *at = text + digits;
    for (; number >= 10; number /= 100)
        memcpy(at -= 2, pairs + number % 100 * 2, 2);
    if (at > text)
        *text = (char)('0' + number);
    return text + digits;
}

/* 123 as "12.3". */
static inline char *put_decimal_tenths(char *text, uint64_t tenths)
{
    text = put_decimal(text, tenths / 10);
    *text = '.';
    return put_decimal(text + 1, tenths % 10);
}

#endif
