#include "program/output/masker.h"

#include <ctype.h>

#include "program/support/text.h"

#define PILE ((size_t)4 << 20)
#define STRIDE 64
/* The case of every so many bytes is looked at. It is a prime, so that line ends hide nothing. */
#define SAMPLE_STEP 17

struct span {
    size_t count;
    bool is_sequence;
};

struct masker {
    struct consumer consumer;
    struct writer *writer;
    uint8_t hard_mask;
    bool unmasks;
    size_t next_sample;
    uint64_t sampled, lower_case; /* of the input's letters other than N */
    ARRAY(uint8_t) text;
    ARRAY(struct span) spans;
    size_t text_front, spans_front;
    size_t pile_mark;  /* how much was held when a pile was last reported, or less since */
    uint64_t position; /* in the record, of the next letter to write */
    bool in_line;
};

static void write_held(struct masker *masker, size_t count)
{
    write_bytes(masker->writer, masker->text.items + masker->text_front, count);
    masker->text_front += count;
    masker->spans.items[masker->spans_front].count -= count;
}

/* The fixed length lets the compiler use vectors. */
static uint8_t letters_in_stride(const uint8_t *text)
{
    uint8_t letters = 0;
    for (size_t i = 0; i < STRIDE; i++)
        letters = (uint8_t)(letters + (text[i] > ' '));
    return letters;
}

/* Returns how many of `count` bytes come before the letter at `position`. */
static size_t pass_letters(struct masker *masker, size_t count, uint64_t position, bool masks)
{
    uint8_t *text = masker->text.items + masker->text_front;
    uint64_t left = position - masker->position;
    size_t i = 0;
    for (; !masks && left > STRIDE && count - i >= STRIDE; i += STRIDE)
        left -= letters_in_stride(text + i);
    for (; i < count && (left || text[i] <= ' '); i++) {
        left -= text[i] > ' ';
        if (masks && text[i] > ' ')
            text[i] = (uint8_t)(masker->hard_mask ? masker->hard_mask : tolower(text[i]));
    }
    masker->position = position - left;
    return i;
}

/* Writes everything that comes before the letter at `position`. */
static void advance(struct masker *masker, uint64_t position, bool masks)
{
    position = GREATER(position, masker->position);
    for (; masker->spans_front < masker->spans.count; masker->spans_front++) {
        struct span span = masker->spans.items[masker->spans_front];
        size_t count =
            span.is_sequence ? pass_letters(masker, span.count, position, masks) : span.count;
        write_held(masker, count);
        if (count < span.count)
            break;
    }
    ARRAY_COMPACT(&masker->text, &masker->text_front);
    ARRAY_COMPACT(&masker->spans, &masker->spans_front);
}

static void sample_case(struct masker *masker, const uint8_t *bytes, size_t count)
{
    for (; masker->next_sample < count; masker->next_sample += SAMPLE_STEP) {
        const int byte = bytes[masker->next_sample];
        const bool counts = isalpha(byte) && toupper(byte) != 'N';
        masker->sampled += counts;
        masker->lower_case += counts && islower(byte);
    }
    masker->next_sample -= count;
}

static bool add_text(struct consumer *consumer, const uint8_t *bytes, size_t count,
                     bool is_sequence)
{
    struct masker *masker = (struct masker *)consumer;
    masker->in_line = bytes[count - 1] != '\n' && bytes[count - 1] != '\r';
    bool is_empty = masker->spans_front == masker->spans.count;
    if (is_empty && !is_sequence) {
        write_bytes(masker->writer, bytes, count);
        return false;
    }
    bool continues =
        !is_empty && masker->spans.items[masker->spans.count - 1].is_sequence == is_sequence;
    if (!require_memory(
            masker->writer->file.diagnostics,
            ARRAY_RESERVE(&masker->text, masker->text.count + count) &&
                (continues || ARRAY_PUSH(&masker->spans, ((struct span){0, is_sequence})))))
        return false;
    memcpy(masker->text.items + masker->text.count, bytes, count);
    if (is_sequence && masker->unmasks)
        to_upper_case((char *)masker->text.items + masker->text.count, count);
    else if (is_sequence)
        sample_case(masker, bytes, count);
    masker->text.count += count;
    masker->spans.items[masker->spans.count - 1].count += count;

    size_t held = masker->text.count - masker->text_front;
    bool is_piled = !is_sequence && held > masker->pile_mark + PILE;
    masker->pile_mark = is_piled ? held : LESSER(masker->pile_mark, held);
    return is_piled;
}

/* Keeps a last line with no end apart from the next file's first. */
static void begin_file(struct consumer *masker)
{
    if (((struct masker *)masker)->in_line)
        add_text(masker, (const uint8_t *)"\n", 1, false);
}

static void mask_run(struct consumer *consumer, const struct record *record, const abelrun_run *run)
{
    advance((struct masker *)consumer, run->start, false);
    if (record_selects(record, run->start, run->end))
        advance((struct masker *)consumer, run->end, true);
}

static void settle(struct consumer *consumer, const struct record *record, uint64_t position)
{
    (void)record;
    advance((struct masker *)consumer, position, false);
}

static void end_record(struct consumer *consumer, const struct record *record, uint64_t length)
{
    settle(consumer, record, length);
    ((struct masker *)consumer)->position = 0;
}

static void finish(struct consumer *consumer)
{
    const struct masker *masker = (struct masker *)consumer;
    if (!masker->hard_mask && 2 * masker->lower_case > masker->sampled)
        warn_at(masker->writer->file.diagnostics, NULL,
                "most letters were in lower case already, so the masked ones cannot be told from "
                "them; add --unmask");
}

static void release(struct consumer *consumer)
{
    struct masker *masker = (struct masker *)consumer;
    free(masker->text.items);
    free(masker->spans.items);
}

struct consumer *masker_new(struct writer *writer, uint8_t hard_mask, bool unmasks)
{
    struct masker *masker = malloc(sizeof *masker);
    if (masker)
        *masker = (struct masker){.consumer = {.run = mask_run,
                                               .settle = settle,
                                               .end_record = end_record,
                                               .finish = finish,
                                               .release = release,
                                               .text = add_text,
                                               .begin_file = begin_file,
                                               .applies_regions_itself = true},
                                  .writer = writer,
                                  .hard_mask = hard_mask,
                                  .unmasks = unmasks};
    return (struct consumer *)masker;
}
