# The rsrc program: what its build needs, and the targets that run it.

PACKAGES += libmd-dev time
CLI_LIBS += -lmd

# These hold the loops that run once for every sample. -O2 leaves such loops scalar, and so does
# a comparison that has to be able to trap.
$(BUILD)/obj/cli/audio/pcm.o $(BUILD)/obj/cli/audio/quantiser.o: \
    OBJECT_FLAGS := -O3 -fno-trapping-math -ffp-contract=off

.PHONY: demo check-samples bench-programs

IN   ?= $(BUILD)/demo/sweep.wav
RATE ?= 48k

$(BUILD)/demo/sweep.wav:
	@mkdir -p $(@D)
	sox -n -r 44100 -b 16 -c 2 $@ synth 10 sine 20/20000 gain -6

# IN reaches the shell through the environment, so that any file name works.
demo: export DEMO_INPUT = $(IN)
demo: $(if $(filter file,$(origin IN)),$(IN))
	@$(MAKE) -j$(JOBS) $(BUILD)/rsrc
	$(BUILD)/rsrc -v -f -r $(RATE) -o $(BUILD)/demo/converted -- "$$DEMO_INPUT"

check-samples: $(BUILD)/rsrc
	@scripts/check-samples $(BUILD)/rsrc "$(SAMPLES)"

bench-programs: $(BUILD)/rsrc
	@scripts/bench-programs $(BUILD)/rsrc
