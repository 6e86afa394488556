# make fuzz   libFuzzer on each parser in turn: make fuzz FUZZ_TARGETS='tables pnm' FUZZ_SECONDS=60

FUZZ_FOLDER  := cli/tests/programs/fuzz
FUZZERS      := $(filter-out support,$(basename $(notdir $(wildcard $(FUZZ_FOLDER)/*.c))))
FUZZ_TARGETS ?= $(FUZZERS)
FUZZ_SECONDS ?= 180
FUZZ_BUILD   := $(BUILD)/fuzz
FUZZ_CFLAGS  := -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all
# A slow or a greedy input is a fault too. rsrc's own messages are dropped.
FUZZ_LIMITS  := -max_len=4096 -timeout=10 -rss_limit_mb=1024 -malloc_limit_mb=256 -close_fd_mask=2

# Only the parsers guide the fuzzer: tracing the library's numerical loops would only slow it.
$(BUILD)/obj/cli/%.o $(BUILD)/obj/filters/parse.o: override CPPFLAGS += $(COVERAGE)

$(FUZZERS:%=$(BUILD)/fuzz-%): $(BUILD)/fuzz-%: \
    $(call objects_of,$(FUZZ_FOLDER)/%.c $(FUZZ_FOLDER)/support.c) $(CLI_PARTS)
	$(call link,-fsanitize=fuzzer $(CLI_LIBS))

.PHONY: fuzz
fuzz:
	@scripts/install-packages clang libclang-rt-14-dev python3 sox
	@$(MAKE) -j$(JOBS) $(FUZZ_TARGETS:%=$(FUZZ_BUILD)/fuzz-%) BUILD=$(FUZZ_BUILD) CC=clang \
	    CFLAGS='$(FUZZ_CFLAGS)' COVERAGE=-fsanitize=fuzzer-no-link
	@scripts/make-fuzz-seeds $(FUZZ_BUILD)/corpus
	@for name in $(FUZZ_TARGETS); do \
	    echo "  FUZZ $$name"; \
	    $(FUZZ_BUILD)/fuzz-$$name $(FUZZ_LIMITS) -max_total_time=$(FUZZ_SECONDS) $(FUZZ_FLAGS) \
	        -artifact_prefix=$(FUZZ_BUILD)/$$name- $(FUZZ_BUILD)/corpus/$$name \
	        > $(FUZZ_BUILD)/$$name.log 2>&1 || { tail -n 60 $(FUZZ_BUILD)/$$name.log; exit 1; }; \
	    grep DONE $(FUZZ_BUILD)/$$name.log; \
	done
