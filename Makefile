# make setup   install the Debian packages that everything below needs
# make         build the program and both libraries under build/
# make demo    convert a file: IN=yours.wav, or a sweep made on the spot
# make test    run the Criterion tests; test-sanitized and test-threads run them under sanitizers
# make lint    clang-format, clang-tidy, warnings as errors, and the man pages
# make bench   speed beside soxr, libsamplerate, sox and ffmpeg
# make install, uninstall (PREFIX, DESTDIR), deb, clean
# make test-arm64, test-install, fuzz: the slower checks; each installs what it needs

BUILD  ?= build
CFLAGS ?= -O2 -g
JOBS   ?= $(shell nproc)
MAKEFLAGS += --no-print-directory

PACKAGES := gcc make pkg-config libc6-dev libsndfile1-dev libflac-dev libsamplerate0-dev \
            libcsv-dev libsoxr-dev libcriterion-dev clang-format clang-tidy mandoc \
            sox ffmpeg flac parallel jq

WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
            -Wformat=2 -Wvla -Wundef
PUBLIC_INCLUDES := -Ilib/include -Ifilters/include

sources_in = $(sort $(shell find $(1) -name '*.c' $(2) 2>/dev/null))
product_in = $(call sources_in,$(1),-not -path '*/tests/*' -not -path '*/bench/*')
objects_of = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

LIB_OBJECTS   := $(call objects_of,$(call product_in,filters lib))
METER_OBJECTS := $(call objects_of,$(call product_in,meter))
CLI_OBJECTS   := $(call objects_of,$(call product_in,cli))
ALL_SOURCES   := $(call sources_in,cli filters lib meter examples)
ALL_HEADERS   := $(shell find cli filters lib meter -name '*.h')

CLI_LIBS  := -lsndfile -lFLAC -lsamplerate -lcsv -pthread -lm
TEST_LIBS  = -lcriterion $(CLI_LIBS)

# Each part sees only the headers that it may include: cli -> meter -> lib -> filters.
INCLUDES_filters  := -Ifilters -Ifilters/include
INCLUDES_lib      := -Ilib $(INCLUDES_filters) -Ilib/include
INCLUDES_meter    := -Imeter $(PUBLIC_INCLUDES)
INCLUDES_cli      := -Icli $(INCLUDES_meter)
INCLUDES_examples := $(PUBLIC_INCLUDES)
part_of = $(firstword $(subst /, ,$(1)))
is_harness = $(findstring /tests/,$(1))$(findstring /bench/,$(1))

# Asked late, because `make setup` may only just have installed the compiler.
on_x86     = $(if $(filter x86_64-%,$(shell $(CC) -dumpmachine)),$(1))
ISA_avx2   = $(call on_x86,-mavx2 -mfma)
ISA_avx512 = $(call on_x86,-mavx512f -mavx512dq -mavx512vl -mfma)

# The flags that give a source file its meaning; the compiler and clang-tidy share them.
flags_for = -std=c11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 $(INCLUDES_$(call part_of,$(1))) \
            $(if $(call is_harness,$(1)),-Imeter) $(ISA_$(basename $(notdir $(1))))

.PHONY: all setup demo test test-programs test-sanitized test-threads test-arm64 lint format clean
all: $(BUILD)/rsrc $(BUILD)/librsrc.a $(BUILD)/librsrc.so

$(BUILD)/obj/%.o: %.c Makefile
	@mkdir -p $(@D)
	@echo "  CC  $<"
	@$(CC) $(call flags_for,$<) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) $(OBJECT_FLAGS) -MMD -MP -c $< -o $@

$(LIB_OBJECTS): OBJECT_FLAGS := -fPIC -fvisibility=hidden

define link
@mkdir -p $(@D)
@echo "  LD  $@"
@$(CC) $(CFLAGS) $(LDFLAGS) $^ $(1) -o $@
endef

$(BUILD)/librsrc.a: $(LIB_OBJECTS)
	@rm -f $@ && $(AR) rcs $@ $^

SONAME := librsrc.so.0
SHARED := -shared -Wl,-soname,$(SONAME) -Wl,--no-undefined
$(BUILD)/librsrc.so: $(LIB_OBJECTS)
	$(call link,$(SHARED) -lm)
	@ln -sf librsrc.so $(BUILD)/$(SONAME)

$(BUILD)/rsrc: $(CLI_OBJECTS) $(METER_OBJECTS) $(BUILD)/librsrc.a
	$(call link,$(CLI_LIBS))

# Tests: one Criterion program per part. They run from the top folder, and find the program
# through RSRC_BUILD.
PARTS := filters lib meter cli
test_objects_of = $(call objects_of,$(call sources_in,$(1)/tests,-not -path '*/programs/*'))

$(BUILD)/tests/filters: $(call test_objects_of,filters) $(BUILD)/librsrc.a
$(BUILD)/tests/lib: $(call test_objects_of,lib) $(METER_OBJECTS) $(BUILD)/librsrc.a
$(BUILD)/tests/meter: $(call test_objects_of,meter) $(METER_OBJECTS) $(BUILD)/librsrc.a
$(BUILD)/tests/cli: $(call test_objects_of,cli) $(filter-out %/main.o,$(CLI_OBJECTS)) \
                    $(METER_OBJECTS) $(BUILD)/librsrc.a | $(BUILD)/rsrc
$(PARTS:%=$(BUILD)/tests/%):
	$(call link,$(TEST_LIBS))

.PHONY: $(PARTS:%=test-%)
$(PARTS:%=test-%): test-%: $(BUILD)/tests/%
	RSRC_BUILD=$(abspath $(BUILD)) $< $(TEST_FLAGS)

# Two plain programs that use threads: the example, and a check of its own.
THREADED := $(BUILD)/examples/two_clocks $(BUILD)/lib/tests/programs/two_threads
$(THREADED): $(BUILD)/%: $(BUILD)/obj/%.o $(BUILD)/librsrc.a
	$(call link,-pthread -lm)

test-programs: $(THREADED)
	$< 0.5 > $<.out && grep 'amplitude 0.50' $<.out
	$(word 2,$^)

test:
	@$(MAKE) -j$(JOBS) all $(THREADED) $(PARTS:%=$(BUILD)/tests/%)
	@$(MAKE) test-programs $(PARTS:%=test-%)

test-threads:
	@$(MAKE) -j$(JOBS) test-programs BUILD=$(BUILD)/threads CFLAGS='-O1 -g -fsanitize=thread'

# Criterion is not packaged for cross-building, so this check is a plain program as well.
CROSS_CHECK := lib/tests/programs/against_reference
$(BUILD)/$(CROSS_CHECK): $(BUILD)/obj/$(CROSS_CHECK).o $(BUILD)/librsrc.a
	$(call link,-lm)

test-arm64:
	@scripts/install-packages gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
	@$(MAKE) -j$(JOBS) $(BUILD)/arm64/$(CROSS_CHECK) BUILD=$(BUILD)/arm64 LDFLAGS=-static \
	    CC=aarch64-linux-gnu-gcc AR=aarch64-linux-gnu-ar CFLAGS='-O2 -Werror'
	qemu-aarch64 $(BUILD)/arm64/$(CROSS_CHECK)

test-sanitized:
	@$(MAKE) test BUILD=$(BUILD)/sanitized \
	    CFLAGS='-O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all'

# Lint: stamps under build/ keep a second run to the files that changed.
$(BUILD)/tidy/%.ok: %.c $(BUILD)/obj/%.o .clang-tidy
	@mkdir -p $(@D)
	@echo "  TIDY $<"
	@clang-tidy --quiet $< -- $(call flags_for,$<) $(WARNINGS) > $@.log 2>&1 || { cat $@.log; exit 1; }
	@touch $@

.PHONY: tidy
tidy: $(ALL_SOURCES:%.c=$(BUILD)/tidy/%.ok)
.SECONDARY:

lint:
	@clang-format --dry-run --Werror $(ALL_SOURCES) $(ALL_HEADERS)
	@$(MAKE) -j$(JOBS) tidy BUILD=$(BUILD)/strict CFLAGS='-O2 -Werror'
	mandoc -Tlint -Wwarning man/*

format:
	@clang-format -i $(ALL_SOURCES) $(ALL_HEADERS)

setup:
	@scripts/install-packages $(PACKAGES)

clean:
	rm -rf $(BUILD)

include $(wildcard make/*.mk)
-include $(patsubst %.o,%.d,$(call objects_of,$(ALL_SOURCES)))
