dnl Optional: the Makefile works alone. From a clone, run autoconf first.
AC_INIT([abelrun], m4_esyscmd_s([sed -n 's/^.define ABELRUN_VERSION "\(.*\)"/\1/p' src/abelrun.h]))
AC_PREREQ([2.69])
AC_CONFIG_SRCDIR([src/abelrun.h])
AC_PROG_CC
AC_CHECK_TOOL([AR], [ar])
AC_ARG_VAR([PKG_CONFIG], [the pkg-config program])
AC_CHECK_TOOL([PKG_CONFIG], [pkg-config], [false])

AC_ARG_WITH([isal],
  [AS_HELP_STRING([--without-isal], [inflate gzip with zlib even if ISA-L is installed])],
  [], [with_isal=check])

dnl FIND_PACKAGE(VARIABLE, PACKAGES, FALLBACK-LIBS, INCLUDES, BODY, IF-MISSING)
dnl Asks pkg-config, and proves the answer, or the fallback, by linking a program.
AC_DEFUN([FIND_PACKAGE], [
  AC_MSG_CHECKING([for $2])
  $1_CFLAGS=`$PKG_CONFIG --cflags $2 2>/dev/null`
  $1_LIBS=`$PKG_CONFIG --libs $2 2>/dev/null || echo $3`
  saved_CPPFLAGS=$CPPFLAGS saved_LIBS=$LIBS
  CPPFLAGS="$CPPFLAGS $$1_CFLAGS" LIBS="$$1_LIBS $LIBS"
  AC_LINK_IFELSE([AC_LANG_PROGRAM([[$4]], [[$5]])],
    [AC_MSG_RESULT([yes])], [AC_MSG_RESULT([no]); $6])
  CPPFLAGS=$saved_CPPFLAGS LIBS=$saved_LIBS
  AC_SUBST([$1_CFLAGS])
  AC_SUBST([$1_LIBS])
])

FIND_PACKAGE([DEPENDENCY], [htslib zlib], [-lhts -lz], [
#include <htslib/hts.h>
#include <zlib.h>
#if HTS_VERSION < 101600
#error htslib is too old
#endif], [return !hts_version() || !zlibVersion();],
  [AC_MSG_ERROR([abelrun needs zlib and htslib 1.16 or later; scripts/setup installs them])])

AC_SUBST([ISAL], [no])
AS_IF([test "$with_isal" != no], [
  ISAL=yes
  FIND_PACKAGE([ISAL], [libisal], [-lisal], [#include <isa-l/igzip_lib.h>],
    [isal_inflate_init(0);], [ISAL=no ISAL_CFLAGS= ISAL_LIBS=])])
AS_IF([test "$with_isal$ISAL" = yesno], [AC_MSG_ERROR([--with-isal was given, but ISA-L is missing])])

FIND_PACKAGE([CMOCKA], [cmocka], [-lcmocka], [
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <cmocka.h>], [assert_true(1);],
  [AC_MSG_WARN([cmocka is missing; only 'make check' needs it])])

AC_SEARCH_LIBS([iconv_open], [iconv])

AC_CONFIG_FILES([config.mk:packaging/config.mk.in])
AC_OUTPUT
