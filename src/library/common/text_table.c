#include "library/common/text_table.h"

#define FIRST_SIZE 64

static uint32_t short_hash(const char *text)
{
    const uint64_t hash = text_hash(text);
    return (uint32_t)(hash ^ hash >> 32);
}

/* Where the text is, or else the free place for it. */
static struct text_entry *place_of(const struct text_table *table, const char *text, uint32_t hash)
{
    for (size_t i = hash;; i++) {
        struct text_entry *entry = &table->entries[i & (table->size - 1)];
        if (!entry->text || (entry->hash == hash && strcmp(entry->text, text) == 0))
            return entry;
    }
}

uint32_t *abelrun_text_table_find(const struct text_table *table, const char *text)
{
    struct text_entry *entry = table->size ? place_of(table, text, short_hash(text)) : NULL;
    return entry && entry->text ? &entry->value : NULL;
}

static bool grow(struct text_table *table)
{
    struct text_table larger = *table;
    larger.size = GREATER(FIRST_SIZE, 2 * table->size);
    if (!(larger.entries = calloc(larger.size, sizeof *larger.entries)))
        return false;
    for (size_t i = 0; i < table->size; i++)
        if (table->entries[i].text)
            *place_of(&larger, table->entries[i].text, table->entries[i].hash) = table->entries[i];
    free(table->entries);
    *table = larger;
    return true;
}

uint32_t *abelrun_text_table_add(struct text_table *table, const char *text)
{
    if (2 * table->count >= table->size && !grow(table))
        return NULL;
    const uint32_t hash = short_hash(text);
    struct text_entry *entry = place_of(table, text, hash);
    if (!entry->text) {
        *entry = (struct text_entry){arena_text(&table->texts, text), hash};
        table->count += entry->text != NULL;
    }
    return entry->text ? &entry->value : NULL;
}

void abelrun_text_table_free(struct text_table *table)
{
    free(table->entries);
    abelrun_arena_free(&table->texts);
}
