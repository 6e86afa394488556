# make test-failures   a sweep of failed allocations and signals, of which `make test` tries a sample

# Without CFLAGS, since it is loaded ahead of any sanitizer.
$(BUILD)/tests/faults.so: cli/tests/programs/faults.c
	@mkdir -p $(@D)
	@echo "  CC  $<"
	@$(CC) $(call flags_for,$<) $(WARNINGS) -O2 -fPIC -shared $< -o $@

$(BUILD)/tests/cli: | $(BUILD)/tests/faults.so

# These lead to lib/tests/memory_test.c.
$(BUILD)/tests/lib: TEST_LIBS += $(foreach name,malloc calloc realloc aligned_alloc free,-Wl,--wrap=$(name))

.PHONY: test-failures
test-failures:
	@RSRC_SWEEP=1 $(MAKE) test-cli TEST_FLAGS="--filter 'failures/*' $(TEST_FLAGS)"
