# make test-slow   the spline designs of order 0, which take about half a minute
# make bench-elementary   the elementary resampler beside libsamplerate

$(BUILD)/tests/slow: $(call test_objects_of,filters/spline) \
                     $(call objects_of,filters/tests/spline_support.c) $(BUILD)/librsrc.a
	$(call link,$(TEST_LIBS))

.PHONY: test-slow
test-slow: $(BUILD)/tests/slow
	$< $(TEST_FLAGS)

$(BUILD)/bench-elementary: $(call objects_of,lib/elementary/bench/main.c) $(BUILD)/librsrc.a
	$(call link,-lsamplerate -lm)

.PHONY: bench-elementary
bench-elementary: $(BUILD)/bench-elementary
	$<
