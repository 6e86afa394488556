# make test-slow   the spline designs of order 0, which take about half a minute

$(BUILD)/tests/slow: $(call test_objects_of,filters/spline) \
                     $(call objects_of,filters/tests/spline_support.c) $(BUILD)/librsrc.a
	$(call link,$(TEST_LIBS))

.PHONY: test-slow
test-slow: $(BUILD)/tests/slow
	$< $(TEST_FLAGS)
