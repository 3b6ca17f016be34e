/* File names. A new string is the caller's to free, and NULL if out of memory. */
#ifndef ABELRUN_PATHS_H
#define ABELRUN_PATHS_H

#include <stdbool.h>
#include <sys/stat.h>

/* Is it "-"? */
bool is_standard_stream(const char *path);
/* What to call a file when speaking to the user. */
const char *name_of_input(const char *path);
const char *name_of_output(const char *path);

/* Like stat(), with "-" for standard input. */
bool input_status(const char *path, struct stat *status);
/* Up to and including the last slash. */
int folder_length(const char *path);
/* Where a chain of symbolic links ends, whether or not anything is there yet, or names a
 * descriptor. */
char *follow_links(const char *start);
/* The open descriptor that an output such as "-" or "/dev/fd/3" names, even through links; or -1.
 */
int named_descriptor(const char *path);
/* The path and a suffix, spelled so that htslib cannot take them for a URL. */
char *local_path(const char *path, const char *suffix);
/* The same, but in place of the path's own extension. */
char *local_path_with_extension(const char *path, const char *extension);

#endif
