# Works alone. ./configure is optional: it writes config.mk, which overrides the defaults here.
-include config.mk

VERSION := $(shell sed -n 's/^.define ABELRUN_VERSION "\(.*\)"/\1/p' src/abelrun.h)
ABI = 0

prefix ?= $(or $(PREFIX),/usr/local)
exec_prefix ?= $(prefix)
bindir ?= $(exec_prefix)/bin
libdir ?= $(exec_prefix)/lib
includedir ?= $(prefix)/include
datarootdir ?= $(prefix)/share
datadir ?= $(datarootdir)
mandir ?= $(datarootdir)/man

CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
INSTALL ?= install
PYTEST ?= $(or $(shell command -v pytest),python3 -m pytest)

# Another build, beside the usual one: make BUILD=build/debug CFLAGS=-g
# Never taken from the environment, where conda's compilers put something else.
BUILD = build
PROGRAM := $(if $(filter build,$(BUILD)),abelrun,$(BUILD)/abelrun)

package = $(shell $(PKG_CONFIG) $(1) $(2) 2>/dev/null || echo $(3))
DEPENDENCY_CFLAGS ?= $(call package,--cflags,htslib zlib)
DEPENDENCY_LIBS ?= $(call package,--libs,htslib zlib,-lhts -lz)
CMOCKA_CFLAGS ?= $(call package,--cflags,cmocka)
CMOCKA_LIBS ?= $(call package,--libs,cmocka,-lcmocka)

# Optional libraries are used where they are installed, unless told as in ISAL=no.
# The arguments: variable, package, header, and what to link if pkg-config does not know.
define optional
$(1) ?= $$(shell $$(CC) $$(CPPFLAGS) $$(call package,--cflags,$(2)) -include $(3) \
	-E -x c /dev/null >/dev/null 2>&1 && echo yes)
ifeq ($$($(1)),yes)
OPTIONAL_CFLAGS := $$(OPTIONAL_CFLAGS) -DHAVE_$(1) $$(call package,--cflags,$(2))
OPTIONAL_LIBS := $$(OPTIONAL_LIBS) $$(call package,--libs,$(2),$(4))
endif
endef
OPTIONAL_CFLAGS :=
OPTIONAL_LIBS :=
$(eval $(call optional,ISAL,libisal,isa-l/igzip_lib.h,-lisal))
$(eval $(call optional,ZSTD,libzstd,zstd.h,-lzstd))
$(eval $(call optional,XZ,liblzma,lzma.h,-llzma))
$(eval $(call optional,BZIP2,bzip2,bzlib.h,-lbz2))

ifeq ($(shell uname -s),Darwin)
SHARED_LINK = libabelrun.dylib
SONAME = libabelrun.$(ABI).dylib
SHARED = libabelrun.$(VERSION).dylib
SHARED_FLAGS = -dynamiclib -install_name $(libdir)/$(SONAME)
ICONV_LIBS ?= -liconv
else
SHARED_LINK = libabelrun.so
SONAME = libabelrun.so.$(ABI)
SHARED = libabelrun.so.$(VERSION)
SHARED_FLAGS = -shared -Wl,-soname,$(SONAME)
# In a prefix such as conda's, the header of GNU libiconv can hide the C library's.
ICONV_LIBS ?= $(shell $(CC) $(CPPFLAGS) $(CFLAGS) $(DEPENDENCY_CFLAGS) $(OPTIONAL_CFLAGS) -include iconv.h \
	-dM -E -x c /dev/null 2>/dev/null | grep -q _LIBICONV_VERSION && echo -liconv)
endif

WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes \
	-Wno-missing-field-initializers
# Fused multiply-add would round scores differently on different CPUs.
COMMON_FLAGS = -std=c11 -Isrc -ffp-contract=off $(WARNINGS)
# Joining neighbouring scalars into vectors makes loads wait for stores, and costs loci time.
LIBRARY_FLAGS := $(COMMON_FLAGS) -fPIC -fvisibility=hidden -fno-tree-slp-vectorize
POSIX_FLAGS := $(COMMON_FLAGS) -D_XOPEN_SOURCE=700 -D_FILE_OFFSET_BITS=64
# Under clang, htslib's headers would otherwise load numbers through misaligned pointers.
PROGRAM_FLAGS := $(POSIX_FLAGS) -DHTS_ALLOW_UNALIGNED=0 -pthread -I$(BUILD)/embedded \
	$(patsubst -I%,-isystem %,$(DEPENDENCY_CFLAGS) $(OPTIONAL_CFLAGS))
PROGRAM_LIBS := $(DEPENDENCY_LIBS) $(OPTIONAL_LIBS) $(ICONV_LIBS) -lm -pthread $(LIBS)
TEST_FLAGS := $(POSIX_FLAGS) $(CMOCKA_CFLAGS)

objects_in = $(patsubst %.c,$(BUILD)/%.o,$(sort $(wildcard $(addsuffix /*.c,$(1)))))
LIBRARY_OBJECTS := $(call objects_in,src/library/* src/library/*/*)
PROGRAM_OBJECTS := $(call objects_in,src/program/* src/program/*/*)
EMBEDDED := $(BUILD)/embedded/page.html.inc $(BUILD)/embedded/page.css.inc

# Starts a recipe line: one short line is shown, or with V=1 the command.
brief = $(if $(filter 1,$(V)),,@$(if $(findstring s,$(firstword -$(MAKEFLAGS))),,printf '  %-6s%s\n' $(1) $@;))

all: $(PROGRAM) $(BUILD)/libabelrun.a $(BUILD)/$(SHARED)

$(PROGRAM): $(PROGRAM_OBJECTS) $(BUILD)/libabelrun.a
	$(call brief,LD) $(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(PROGRAM_LIBS)

$(BUILD)/libabelrun.a: $(LIBRARY_OBJECTS)
	$(call brief,AR) rm -f $@ && $(AR) rcs $@ $^

$(BUILD)/$(SHARED): $(LIBRARY_OBJECTS)
	$(call brief,LD) $(CC) $(CFLAGS) $(LDFLAGS) $(SHARED_FLAGS) -o $@ $^ -lm
	@ln -sf $(SHARED) $(BUILD)/$(SONAME)
	@ln -sf $(SHARED) $(BUILD)/$(SHARED_LINK)

$(LIBRARY_OBJECTS): FLAGS = $(LIBRARY_FLAGS)
$(PROGRAM_OBJECTS): FLAGS = $(PROGRAM_FLAGS)
$(BUILD)/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(call brief,CC) $(CC) $(FLAGS) $(CPPFLAGS) $(CFLAGS) $(LAST_FLAGS) -MMD -MP -c -o $@ $<

# Changes only when the flags do, and then everything is rebuilt.
ALL_FLAGS = $(CC) $(PROGRAM_FLAGS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) $(PROGRAM_LIBS)
$(BUILD)/flags: FORCE
	@mkdir -p $(@D)
	@echo '$(ALL_FLAGS)' | cmp -s - $@ || echo '$(ALL_FLAGS)' >$@

$(BUILD)/src/program/report/page.o: $(EMBEDDED)
$(BUILD)/embedded/%.inc: src/program/report/%
	@mkdir -p $(@D)
	$(call brief,GEN) od -An -v -tu1 $< | sed 's/[0-9][0-9]*/&,/g' >$@

clean:
	rm -rf $(BUILD) $(PROGRAM)

distclean: clean
	rm -rf config.mk config.log config.status autom4te.cache abelrun-$(VERSION).tar.gz

include tests/tests.mk packaging/packaging.mk
-include $(wildcard $(addprefix $(BUILD)/,*/*/*.d src/*/*/*.d src/*/*/*/*.d))

.PHONY: all clean distclean FORCE
.DELETE_ON_ERROR:
