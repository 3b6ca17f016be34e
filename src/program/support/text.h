/* Small helpers for text that comes from users and their files. */
#ifndef ABELRUN_TEXT_H
#define ABELRUN_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "abelrun.h"
#include "program/support/interval.h"

struct short_text {
    char text[ABELRUN_VECTOR_TEXT_SIZE];
};

/* The length of the UTF-8 character at the start of `text` if it is valid and no control; else 0.
 */
size_t printable_length(const char *text, size_t length);

/* Copies text so that it is safe at a terminal: other bytes become \xNN, and what does not fit in
 * `size` >= 8 bytes becomes "...". */
void escape(char *escaped, size_t size, const char *text, size_t length);
/* Cuts text to a length that leaves room in a message for what follows it. */
struct short_text shortened(const char *text);
/* 1234567 as "1,234,567". */
struct short_text with_commas(uint64_t number);
/* 123 as "12.3". */
struct short_text tenths_text(uint64_t tenths);
struct short_text vector_text(const abelrun_vector *vector);

/* In place, for a to z alone. */
void to_upper_case(char *text, size_t length);
bool starts_with(const char *text, const char *prefix);
bool ends_with(const char *text, const char *suffix);
/* Insertions, deletions and changes, ignoring case; SIZE_MAX for words too long to be mistyped. */
size_t edit_distance(const char *one, const char *other);

/* A new string, to be freed; NULL if out of memory. */
char *formatted(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* Likewise: a place as samtools spells it. */
char *region_text(const char *name, struct interval place);

#endif
