/* A hash table from texts to numbers. The library does without htslib, and so without its own. */
#ifndef ABELRUN_TEXT_TABLE_H
#define ABELRUN_TEXT_TABLE_H

#include "library/common/arena.h"

struct text_entry {
    const char *text; /* NULL if the place is free */
    uint32_t hash, value;
};

/* A zeroed one is empty. */
struct text_table {
    struct text_entry *entries;
    size_t count, size;
    struct arena texts;
};

/* FNV-1a. */
static inline uint64_t text_hash(const char *text)
{
    uint64_t hash = 0xcbf29ce484222325;
    for (; *text; text++)
        hash = (hash ^ (uint8_t)*text) * 0x100000001b3;
    return hash;
}

/* A value stays in place until the next text is added. NULL if the table lacks the text. */
uint32_t *abelrun_text_table_find(const struct text_table *table, const char *text);
/* The same, but a text that is lacking is copied, with the value 0. NULL if out of memory. */
uint32_t *abelrun_text_table_add(struct text_table *table, const char *text);
void abelrun_text_table_free(struct text_table *table);

#endif
