# make bench-irregular      rsrc nonuniform beside pandas and SciPy: time and peak memory
# make accuracy-irregular   the accuracy tables of docs/irregular.md; LOGS=*.csv adds held-out rows

PACKAGES += python3-numpy python3-scipy python3-pandas time

.PHONY: bench-irregular accuracy-irregular
bench-irregular: $(BUILD)/rsrc
	scripts/bench-irregular $< speed

accuracy-irregular: $(BUILD)/rsrc
	scripts/bench-irregular $< accuracy $(LOGS)
