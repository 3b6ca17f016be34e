/* The runs of every vector of a set of periods, in no particular order. */
#ifndef ABELRUN_SCANNER_H
#define ABELRUN_SCANNER_H

#include "library/common/settings.h"

struct scanner;

/* No ranges means every period: the record is then held, and searched when it ends. The settings
 * must outlive the scanner. */
abelrun_status abelrun_scanner_new(struct scanner **scanner, const abelrun_period_range *ranges,
                                   size_t count, const struct settings *settings,
                                   struct receiver receiver);
/* Takes some of the letters, so that the caller can pass runs on between steps. */
abelrun_status abelrun_scanner_feed(struct scanner *scanner, const char *letters, size_t count,
                                    size_t *taken);
abelrun_status abelrun_scanner_finish(struct scanner *scanner);
/* Every run that starts before this position has been reported. */
uint64_t abelrun_scanner_settled(const struct scanner *scanner);
void abelrun_scanner_reset(struct scanner *scanner);
void abelrun_scanner_free(struct scanner *scanner);

#endif
