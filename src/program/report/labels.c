#include "program/report/labels.h"

#include <inttypes.h>
#include <stdio.h>

#include "program/report/markup.h"

#define ELLIPSIS "\xe2\x80\xa6"

static bool continues_character(char byte)
{
    return ((uint8_t)byte & 0xc0) == 0x80;
}

/* Sets how far each byte is from the nearest that must be kept. */
static void measure_distances(const struct names *names, const char *text, size_t *distances)
{
    const size_t length = strlen(text);
    for (size_t i = 0; i < length; i++)
        distances[i] = LESSER(i, length - 1 - i);
    for (size_t other = 0; other < names->count; other++) {
        size_t fork = 0;
        while (fork < length && text[fork] == names->items[other]->escaped.text[fork])
            fork++;
        while (fork > 0 && continues_character(text[fork]))
            fork--;
        for (size_t i = 0; i < length; i++)
            distances[i] = LESSER(distances[i], i < fork ? fork - i : i - fork);
    }
}

/* Keeps the characters that start within `reach`, as far as there is room. */
static struct label abridge(const char *text, const size_t *distances, size_t reach, size_t room)
{
    struct label label = {"", 0};
    char *end = label.text;
    bool keeps = true;
    for (size_t i = 0; text[i]; i++) {
        const bool kept = keeps;
        if (!continues_character(text[i]))
            keeps = distances[i] <= reach && label.width < room;
        if (keeps)
            *end++ = text[i];
        else if (kept)
            end = stpcpy(end, ELLIPSIS);
        label.width += keeps || kept;
    }
    return label;
}

static struct label shorten(const struct names *names, const char *text, size_t room)
{
    size_t distances[sizeof(struct short_text)] = {0}, reach = room;
    measure_distances(names, text, distances);
    while (reach > 0 && abridge(text, distances, reach, SIZE_MAX).width > room)
        reach--;
    return abridge(text, distances, reach, room);
}

struct label label_of(const struct names *names, const struct record_name *name, size_t room)
{
    struct label label = shorten(names, name->escaped.text, room);
    size_t alike = 0;
    for (size_t i = 0; i < names->count; i++)
        alike += strcmp(shorten(names, names->items[i]->escaped.text, room).text, label.text) == 0;
    if (alike > 1)
        label.width +=
            (size_t)sprintf(label.text + strlen(label.text), " #%" PRIu64, name->number + 1);
    return label;
}

void write_label(struct writer *writer, const struct label *label, const struct record_name *name)
{
    write_text(writer, "<tspan class=\"record\"><title>");
    write_html(writer, name->escaped.text);
    write_text(writer, "</title>");
    write_html(writer, label->text);
    write_text(writer, "</tspan>");
}
