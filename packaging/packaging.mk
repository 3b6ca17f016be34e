# Included by the Makefile: install, uninstall, dist and distcheck.

# Each is source:target.
INSTALLED_PROGRAMS = $(PROGRAM):$(bindir)/abelrun $(BUILD)/$(SHARED):$(libdir)/$(SHARED)
INSTALLED_DATA = \
	$(BUILD)/libabelrun.a:$(libdir)/libabelrun.a \
	$(BUILD)/abelrun.pc:$(libdir)/pkgconfig/abelrun.pc \
	src/abelrun.h:$(includedir)/abelrun.h \
	packaging/abelrun.1:$(mandir)/man1/abelrun.1 \
	packaging/abelrun.bash:$(datadir)/bash-completion/completions/abelrun \
	packaging/abelrun.zsh:$(datadir)/zsh/site-functions/_abelrun \
	data/abelrun.as:$(datadir)/abelrun/abelrun.as \
	data/abelrun_aligned.as:$(datadir)/abelrun/abelrun_aligned.as \
	data/abelrun_arrays.as:$(datadir)/abelrun/abelrun_arrays.as \
	data/abelrun_fields.as:$(datadir)/abelrun/abelrun_fields.as \
	data/abelrun_loci.as:$(datadir)/abelrun/abelrun_loci.as \
	data/abelrun_reversals.as:$(datadir)/abelrun/abelrun_reversals.as
INSTALLED_LINKS = $(libdir)/$(SONAME) $(libdir)/$(SHARED_LINK)

# Make splits lists at spaces, so such a folder would stand for another. DESTDIR is in no list.
ifneq ($(filter install uninstall,$(MAKECMDGOALS)),)
$(foreach name,bindir libdir includedir datadir mandir, \
	$(if $(word 2,x$(subst :, ,$($(name)))x), \
		$(error $(name) is '$($(name))'; choose a folder without spaces or colons)))
endif

source_of = $(word 1,$(subst :, ,$(1)))
target_of = $(word 2,$(subst :, ,$(1)))
define install_file
$(INSTALL) -d "$(DESTDIR)$(dir $(call target_of,$(2)))"
$(INSTALL) -m $(1) $(call source_of,$(2)) "$(DESTDIR)$(call target_of,$(2))"

endef

$(BUILD)/abelrun.pc: FORCE
	@mkdir -p $(@D) && rm -f $@
	printf '%s\n' 'prefix=$(prefix)' 'libdir=$(libdir)' 'includedir=$(includedir)' '' \
		'Name: abelrun' 'Description: Abelian runs in a stream of letters' 'Version: $(VERSION)' \
		'Cflags: -I$${includedir}' 'Libs: -L$${libdir} -labelrun' 'Libs.private: -lm' >$@

install: all $(BUILD)/abelrun.pc
	$(foreach pair,$(INSTALLED_PROGRAMS),$(call install_file,755,$(pair)))
	$(foreach pair,$(INSTALLED_DATA),$(call install_file,644,$(pair)))
	for link in $(INSTALLED_LINKS); do ln -sf $(SHARED) "$(DESTDIR)$$link" || exit; done

uninstall:
	rm -f $(foreach pair,$(INSTALLED_PROGRAMS) $(INSTALLED_DATA),"$(DESTDIR)$(call target_of,$(pair))")
	rm -f $(foreach link,$(INSTALLED_LINKS),"$(DESTDIR)$(link)")
	-rmdir "$(DESTDIR)$(datadir)/abelrun"

DISTRIBUTION = abelrun-$(VERSION)
DISTRIBUTED = .ci .clang-format .clang-tidy LICENSE MANIFEST.in Makefile README.md configure configure.ac \
	data docs packaging pyproject.toml scripts setup.py src tests workflows

configure: configure.ac src/abelrun.h
	@command -v autoconf >/dev/null || { echo "this needs autoconf: run scripts/setup dist" >&2; exit 1; }
	autoconf --force

dist: configure
	rm -rf $(BUILD)/dist
	mkdir -p $(BUILD)/dist/$(DISTRIBUTION)
	cp -Rp $(DISTRIBUTED) $(BUILD)/dist/$(DISTRIBUTION)
	tar -C $(BUILD)/dist --exclude __pycache__ --exclude '*.egg-info' --exclude .snakemake --exclude '.nextflow*' \
		-czf $(DISTRIBUTION).tar.gz $(DISTRIBUTION)

distcheck: dist
	+packaging/distcheck $(DISTRIBUTION).tar.gz

.PHONY: install uninstall dist distcheck
