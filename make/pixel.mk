# zlib opens a PNG's colour profile.
PACKAGES += zlib1g-dev
CLI_LIBS += -lz

$(BUILD)/bench-pixel: $(call objects_of,$(call sources_in,cli/pixelfix/bench)) \
                      $(filter-out %/main.o,$(CLI_OBJECTS)) $(METER_OBJECTS) $(BUILD)/librsrc.a
	$(call link,$(CLI_LIBS))

.PHONY: bench-pixel
bench-pixel: $(BUILD)/bench-pixel
	$< $(BUILD)/bench-pixel.png
