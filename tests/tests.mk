# Included by the Makefile. EMULATOR runs cross-compiled tests, as in EMULATOR=qemu-aarch64.
TEST_OBJECTS := $(call objects_in,tests/library)
TEST_PROGRAMS := $(basename $(filter $(BUILD)/tests/library/test_%,$(TEST_OBJECTS)))
TEST_SUPPORT := $(filter-out $(BUILD)/tests/library/test_%,$(TEST_OBJECTS))
RUN_PYTEST = ABELRUN=$(abspath $(PROGRAM)) ABELRUN_BUILD=$(abspath $(BUILD)) $(PYTEST) $(PYTEST_FLAGS)
LINK_TEST = $(call brief,LD) $(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(CMOCKA_LIBS) -lm

$(TEST_OBJECTS): FLAGS = $(TEST_FLAGS)
# The oracles take most of some tests' time, and are not what a sanitizer or a fuzzer is to look at.
$(filter %oracle.o,$(TEST_OBJECTS)): LAST_FLAGS = $(if $(findstring -fsanitize,$(CFLAGS)),-O2 -fno-sanitize=all)
$(TEST_PROGRAMS): %: %.o $(TEST_SUPPORT) $(BUILD)/libabelrun.a
	$(LINK_TEST)

# Each suite leaves its counts in a file, and all run even if one fails.
LIBRARY_TESTS = $(patsubst test_%,%,$(notdir $(TEST_PROGRAMS)))
LIBRARY_RESULTS = $(LIBRARY_TESTS:%=$(BUILD)/tests/library/test_%.result)
# The tests of the program take longest, so they run in two parts.
PROGRAM_RESULTS = $(BUILD)/tests/cli-1.result $(BUILD)/tests/cli-2.result
EMULATED_TESTS := $(addprefix $(BUILD)/tests/avx512/test_,exact kernels loci loci_kernels reversals scan)

check test: $(PROGRAM_RESULTS) $(LIBRARY_RESULTS)
check-library: $(LIBRARY_RESULTS)
check-program: $(PROGRAM_RESULTS)
check-avx512: $(EMULATED_TESTS:=.result)
check test check-library check-program check-avx512:
	@tests/run-suite --total $^

$(LIBRARY_RESULTS) $(EMULATED_TESTS:=.result): %.result: % FORCE
	@tests/run-suite $@ $(EMULATOR) $<

$(PROGRAM_RESULTS): $(BUILD)/tests/cli-%.result: all FORCE
	@tests/run-suite $@ env ABELRUN_TEST_PART=$*/2 $(RUN_PYTEST) tests/cli

# scripts/setup-integration installs its tools.
check-integration: PYTEST = python3 -m pytest
check-integration: all
	PATH="$(abspath build/tools/bin):$$PATH" $(RUN_PYTEST) tests/integration

# check-avx512 needs AVX2 and SIMDe's headers. Only these objects differ from the usual build.
EMULATED_OBJECTS := $(addprefix $(BUILD)/tests/avx512/,avx512.o engines.o)

$(EMULATED_OBJECTS): $(BUILD)/tests/avx512/%.o: src/library/kernels/%.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(call brief,CC) $(CC) $(LIBRARY_FLAGS) $(CFLAGS) -mavx2 -Wno-psabi \
		-include tests/library/emulated_avx512.h -MMD -MP -c -o $@ $<

$(EMULATED_TESTS): $(BUILD)/tests/avx512/%: $(BUILD)/tests/library/%.o $(EMULATED_OBJECTS) \
		$(TEST_SUPPORT) $(BUILD)/libabelrun.a
	$(LINK_TEST)

# Needs clang: make fuzz CC=clang FUZZ_SECONDS=600
FUZZ_SECONDS ?= 10
FUZZ_SANITIZERS = -fsanitize=address,undefined -fno-sanitize-recover=all
FUZZ_OBJECTS := $(call objects_in,tests/fuzz)
FUZZERS := $(basename $(FUZZ_OBJECTS))

fuzz:
	$(MAKE) build/fuzz/abelrun run-fuzzers BUILD=build/fuzz \
		CFLAGS='-O1 -g1 $(FUZZ_SANITIZERS) -fsanitize=fuzzer-no-link'

$(BUILD)/tests/fuzz/loci $(BUILD)/tests/fuzz/reversals: $(filter-out %/support.o,$(TEST_SUPPORT))
$(FUZZ_OBJECTS): FLAGS = $(PROGRAM_FLAGS)
$(FUZZERS): %: %.o $(filter-out %/main.o,$(PROGRAM_OBJECTS)) $(BUILD)/libabelrun.a
	$(call brief,LD) $(CC) $(CFLAGS) $(LDFLAGS) -fsanitize=fuzzer -o $@ $^ $(PROGRAM_LIBS)

run-fuzzers: $(FUZZERS:=.run)
$(FUZZERS:=.run): %.run: %
	mkdir -p $<.corpus
	$< -seed=$(or $(ABELRUN_TEST_SEED),1) -max_total_time=$(FUZZ_SECONDS) -timeout=20 -verbosity=0 \
		-print_funcs=0 -print_final_stats=1 -dict=tests/fuzz/words.dict -artifact_prefix=$<- $<.corpus

bench: $(PROGRAM)
	python3 scripts/benchmark.py ./$(PROGRAM) $(BENCH_FLAGS)

.PHONY: check test check-library check-program check-avx512 check-integration fuzz run-fuzzers bench
.PHONY: $(FUZZERS:=.run)

C_FILES := $(sort $(wildcard src/*.h src/*/*.[ch] src/*/*/*.[ch] src/*/*/*/*.[ch] tests/*/*.[ch]))
TIDY_RUNS := $(addsuffix .tidy,$(filter %.c,$(C_FILES)))
SHELL_FILES = .ci/run scripts/setup scripts/setup-integration tests/integration/nextflow tests/run-suite \
	packaging/distcheck packaging/try-commands packaging/abelrun.bash packaging/conda/build.sh

lint: $(TIDY_RUNS)
	clang-format --dry-run --Werror $(C_FILES)
	shellcheck $(SHELL_FILES)
	ruff check --no-cache
	ruff format --no-cache --check
	mypy --cache-dir $(BUILD)/mypy scripts workflows/bin src/python/abelrun

src/python/%.c.tidy: PROGRAM_FLAGS = $(COMMON_FLAGS) -isystem \
	$(shell python3 -c 'import sysconfig; print(sysconfig.get_path("include"))')
# The analyzer's default budget for each function makes the whole take four minutes.
$(TIDY_RUNS): %.tidy: % $(EMBEDDED)
	@clang-tidy --quiet $< -- $(PROGRAM_FLAGS) $(CMOCKA_CFLAGS) -fno-caret-diagnostics \
		-Xclang -analyzer-config -Xclang max-nodes=50000

.PHONY: lint $(TIDY_RUNS)
