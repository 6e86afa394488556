# Plots embed PNG images. The tests of compare run xmllint and sndfile-resample.
PACKAGES += libpng-dev libxml2-utils samplerate-programs
CLI_LIBS += -lpng

# make bench-library SECTIONS='headline clips' runs only those sections.
$(BUILD)/bench: $(call objects_of,$(call sources_in,lib/bench)) $(METER_OBJECTS) $(BUILD)/librsrc.a
	$(call link,-lsoxr -lsamplerate -lm)

.PHONY: bench bench-library
bench-library: $(BUILD)/bench
	$< $(SECTIONS)

# One after the other even under -j: each would spoil the other's timings.
bench:
	@$(MAKE) bench-library
	@$(MAKE) bench-programs
