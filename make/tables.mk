$(BUILD)/bench-tables: $(call objects_of,cli/bench/tables.c) $(filter-out %/main.o,$(CLI_OBJECTS)) \
                       $(METER_OBJECTS) $(BUILD)/librsrc.a
	$(call link,$(CLI_LIBS))

.PHONY: bench-tables
bench-tables: $(BUILD)/bench-tables
	$< $(BUILD)/bench-tables.csv
