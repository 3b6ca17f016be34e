#include "program/support/diagnostics.h"

#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "program/support/text.h"

__attribute__((format(printf, 3, 0))) static void compose(char message[MESSAGE_SIZE],
                                                          const struct place *place,
                                                          const char *format, va_list arguments)
{
    char raw[MESSAGE_SIZE], *at = raw;
    if (place) {
        at += sprintf(at, "%.4096s", place->file);
        if (place->line)
            at += sprintf(at, ", line %" PRIu64, place->line);
        if (place->record)
            at += sprintf(at, ", record %" PRIu64, place->record);
        if (place->name)
            at += sprintf(at, " (%s)", shortened(place->name).text);
        at += sprintf(at, ": ");
    }
    (void)vsnprintf(at, sizeof raw - (size_t)(at - raw), format, arguments);
    escape(message, MESSAGE_SIZE, raw, strlen(raw));
}

static bool is_first_failure(struct diagnostics *diagnostics, enum fault fault)
{
    if (diagnostics->failed)
        return false;
    diagnostics->fault = fault;
    return diagnostics->failed = true;
}

bool fail_at(struct diagnostics *diagnostics, const struct place *place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (is_first_failure(diagnostics, place ? FAULT_INPUT : FAULT_SYSTEM))
        compose(diagnostics->message, place, format, arguments);
    va_end(arguments);
    return false;
}

bool fail_usage(struct diagnostics *diagnostics, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (is_first_failure(diagnostics, FAULT_USAGE))
        compose(diagnostics->message, NULL, format, arguments);
    va_end(arguments);
    return false;
}

bool fail_system(struct diagnostics *diagnostics, const char *path, const char *action)
{
    const char *cause = strerror(errno ? errno : EIO);
    return fail_at(diagnostics, NULL, "%.4096s: cannot %s: %s", path, action, cause);
}

void warn_at(struct diagnostics *diagnostics, const struct place *place, const char *format, ...)
{
    if (!diagnostics->warn || diagnostics->failed)
        return;
    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    compose(message, place, format, arguments);
    va_end(arguments);
    diagnostics->warn(message);
}
