dnl Optional: the Makefile works alone. From a clone, run autoconf first.
AC_INIT([abelrun], m4_esyscmd_s([sed -n 's/^.define ABELRUN_VERSION "\(.*\)"/\1/p' src/abelrun.h]))
AC_PREREQ([2.69])
AC_CONFIG_SRCDIR([src/abelrun.h])
AS_IF([test "$srcdir" != .], [AC_MSG_ERROR([run ./configure in the source folder, $srcdir])])
AC_PROG_CC
AC_CHECK_TOOL([AR], [ar])
AC_ARG_VAR([PKG_CONFIG], [the pkg-config program])
AC_CHECK_TOOL([PKG_CONFIG], [pkg-config], [false])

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

dnl OPTIONAL_PACKAGE(VARIABLE, OPTION, PACKAGE, FALLBACK-LIBS, HEADER, BODY, HELP)
AC_DEFUN([OPTIONAL_PACKAGE], [
  AC_ARG_WITH([$2], [AS_HELP_STRING([--without-$2], [$7])], [], [with_$2=check])
  AC_SUBST([$1], [no])
  AS_IF([test "$with_$2" != no], [
    $1=yes
    FIND_PACKAGE([$1], [$3], [$4], [#include <$5>], [$6], [$1=no])])
  AS_IF([test "$with_$2$$1" = yesno], [AC_MSG_ERROR([--with-$2 was given, but $3 is missing])])
])

OPTIONAL_PACKAGE([ISAL], [isal], [libisal], [-lisal], [isa-l/igzip_lib.h], [isal_inflate_init(0);],
  [inflate gzip with zlib even if ISA-L is installed])
OPTIONAL_PACKAGE([ZSTD], [zstd], [libzstd], [-lzstd], [zstd.h], [ZSTD_createDCtx();],
  [do not read zstd])
OPTIONAL_PACKAGE([XZ], [xz], [liblzma], [-llzma], [lzma.h], [lzma_end(0);], [do not read xz])
OPTIONAL_PACKAGE([BZIP2], [bzip2], [bzip2], [-lbz2], [bzlib.h], [BZ2_bzlibVersion();],
  [do not read bzip2])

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
