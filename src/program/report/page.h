/* The HTML report: one page that needs no network and no scripts. */
#ifndef ABELRUN_PAGE_H
#define ABELRUN_PAGE_H

#include "program/report/sections.h"

void write_report(const struct page *page);

#endif
