#include "program/measure/divisions.h"

/* Letters. Shorter divisions are quick, and longer ones would take much memory to remember. */
#define LEAST_REMEMBERED 400
#define MOST_REMEMBERED 100000

static bool append(question_bytes *question, const void *bytes, size_t size)
{
    if (!ARRAY_RESERVE(question, question->count + size))
        return false;
    if (size)
        memcpy(question->items + question->count, bytes, size);
    question->count += size;
    return true;
}

/* Spells all that the result depends on. */
static bool spell(question_bytes *question, const struct division *division)
{
    const size_t head[] = {division->count, division->is_backward, division->is_open,
                           division->least};
    question->count = 0;
    bool has_memory =
        append(question, head, sizeof head) && append(question, division->letters, division->count);
    for (size_t i = 0; i < division->segment_count && has_memory; i++) {
        const struct segment *each = &division->segments[i];
        const size_t fields[] = {each->kind, each->length, each->motifs_length, each->likely_start,
                                 each->is_steady};
        has_memory = append(question, fields, sizeof fields) &&
                     append(question, each->bases, each->length) &&
                     append(question, each->motifs, each->motifs_length);
    }
    return has_memory;
}

static void recall(const struct remembered_division *earlier, struct division *division)
{
    division->reached = earlier->reached;
    for (size_t i = 0; i < earlier->reached; i++) {
        division->segments[i].start = earlier->segments.items[i].start;
        division->segments[i].end = earlier->segments.items[i].end;
        division->segments[i].bits = earlier->segments.items[i].bits;
    }
}

bool divide_or_recall(struct divisions *divisions, struct division *division)
{
    if (division->count < LEAST_REMEMBERED || division->count > MOST_REMEMBERED)
        return abelrun_divide(&divisions->room, division);
    if (!spell(&divisions->question, division))
        return false;
    const question_bytes asked = divisions->question;
    for (size_t i = 0; i < LESSER(divisions->count, REMEMBERED_DIVISIONS); i++) {
        const struct remembered_division *earlier = &divisions->remembered[i];
        if (earlier->question.count == asked.count &&
            memcmp(earlier->question.items, asked.items, asked.count) == 0) {
            recall(earlier, division);
            return true;
        }
    }
    struct remembered_division *slot =
        &divisions->remembered[divisions->count % REMEMBERED_DIVISIONS];
    if (!abelrun_divide(&divisions->room, division) ||
        !ARRAY_RESERVE(&slot->segments, division->segment_count))
        return false;
    memcpy(slot->segments.items, division->segments, division->reached * sizeof(struct segment));
    slot->reached = division->reached;
    divisions->question = slot->question;
    slot->question = asked;
    divisions->count++;
    return true;
}

void divisions_release(struct divisions *divisions)
{
    abelrun_division_room_free(&divisions->room);
    free(divisions->question.items);
    for (size_t i = 0; i < REMEMBERED_DIVISIONS; i++) {
        free(divisions->remembered[i].question.items);
        free(divisions->remembered[i].segments.items);
    }
}
