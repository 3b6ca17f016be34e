#include "program/cli/messages.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define ERASE_LINE "\r\033[K"
#define WITHOUT_WRAPPING(text) "\033[?7l" text "\033[?7h"

static bool shows_status;

bool takes_escape_codes(int descriptor)
{
    const char *terminal = getenv("TERM");
    return isatty(descriptor) && !(terminal && strcmp(terminal, "dumb") == 0);
}

void clear_status(void)
{
    if (shows_status)
        (void)fputs(ERASE_LINE, stderr);
    shows_status = false;
}

void print_status(const char *status)
{
    shows_status = takes_escape_codes(STDERR_FILENO);
    (void)fprintf(stderr, shows_status ? ERASE_LINE WITHOUT_WRAPPING("%s") : "abelrun: %s\n",
                  status);
}

void print_error(const char *message)
{
    clear_status();
    (void)fprintf(stderr, "abelrun: error: %s\n", message);
}

void print_warning(const char *message)
{
    clear_status();
    (void)fprintf(stderr, "abelrun: warning: %s\n", message);
}

void print_note(const char *message)
{
    clear_status();
    (void)fprintf(stderr, "abelrun: %s\n", message);
}
