/* Standard error: errors, warnings and the status line. */
#ifndef ABELRUN_MESSAGES_H
#define ABELRUN_MESSAGES_H

#include <stdbool.h>

bool takes_escape_codes(int descriptor);

void print_error(const char *message);
void print_warning(const char *message);
void print_note(const char *message);
/* At a terminal, each status replaces the one before. */
void print_status(const char *status);
void clear_status(void);

#endif
