# The rsrc program: what its build needs, and the targets that run it.

PACKAGES += libmd-dev time
CLI_LIBS += -lmd

# These hold the loops that run once for every sample. -O2 leaves such loops scalar, and so does
# a comparison that has to be able to trap.
$(BUILD)/obj/cli/audio/pcm.o $(BUILD)/obj/cli/audio/quantiser.o: \
    OBJECT_FLAGS := -O3 -fno-trapping-math -ffp-contract=off
