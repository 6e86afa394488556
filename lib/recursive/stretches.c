/* A two-sided filter with time in lanes: the fast way for a fixed ratio with a long period.
 *
 * A block is cut into stretches, and each lane takes one stretch of one channel. Its states start
 * from sums over the input on either side, so lanes owe nothing to one another.
 */
#include "recursive/blocks.h"
#include "recursive/stretch_tables.h"

enum { STATE_SIZE = RSRC_MAX_SECTIONS * 2 * RSRC_MAX_LANES };

/* Where a stretch starts in its block, and how it is shifted. */
typedef struct stretch {
    size_t in;
    size_t out;
    double shift; /* in fast samples */
    rsrc_turn turns[RSRC_DIRECTIONS][RSRC_MAX_SECTIONS];
} stretch;

typedef struct stretches {
    rsrc_blocks blocks;
    bool scatters;
    unsigned section_count;
    double complex poles[RSRC_MAX_SECTIONS]; /* per fast sample */
    rsrc_recursion recursions[RSRC_MAX_SECTIONS];
    rsrc_stretch_shape shape;
    rsrc_stretch_tables tables;
    uint64_t next_slow; /* where the next block starts */
    stretch placed[RSRC_MAX_LANES + 1];
    double *slow_rows;
    double *fast_rows;
    rsrc_prefetch prefetch;
} stretches;

/* What the lanes of one vector work on. */
typedef struct lanes {
    const double *in[RSRC_MAX_LANES];
    double *out[RSRC_MAX_LANES];
    const stretch *stretch[RSRC_MAX_LANES];
    double shift[RSRC_MAX_LANES];
} lanes;

static void turn_stretch(const stretches *self, stretch *shifted)
{
    for (size_t i = 0; i < self->section_count; i++) {
        const double complex factor = cexp(self->poles[i] * shifted->shift);
        const double complex inverse =
            conj(factor) / (creal(factor) * creal(factor) + cimag(factor) * cimag(factor));
        for (rsrc_direction direction = RSRC_FORWARDS; direction < RSRC_DIRECTIONS; direction++) {
            const bool mirrored = rsrc_is_mirrored(direction, self->scatters);
            shifted->turns[direction][i] =
                rsrc_turn_of(&self->recursions[i], mirrored ? inverse : factor);
        }
    }
}

/* A stretch owns the fast samples from its first slow one on. One more entry marks the end. */
static void place_stretches(stretches *self)
{
    const rsrc_ratio ratio = self->blocks.converter.ratio;
    const uint64_t slow_period = self->scatters ? ratio.out : ratio.in;
    const uint64_t fast_period = self->scatters ? ratio.in : ratio.out;
    uint64_t block_fast = 0;
    for (size_t k = 0; k <= self->shape.per_block; k++) {
        const size_t slow = k * self->shape.slow;
        const rsrc_quotient time = rsrc_scale(self->next_slow + slow, fast_period, slow_period);
        const uint64_t fast = time.whole + (time.remainder > 0);
        block_fast = k == 0 ? fast : block_fast;
        stretch *placed = &self->placed[k];
        placed->in = self->scatters ? fast - block_fast : slow;
        placed->out = self->scatters ? slow : fast - block_fast;
        placed->shift =
            (double)((slow_period - time.remainder) % slow_period) / (double)slow_period;
        if (k < self->shape.per_block) {
            turn_stretch(self, placed);
        }
    }
}

/* Gathering, the shift acts on what enters the states, so on the tails too. Scattering, it acts on
 * what leaves them. */
static void shift_lanes(const stretches *self, const lanes *work, rsrc_direction direction,
                        double *shift, double *state)
{
    const size_t width = self->blocks.converter.kernels->lanes;
    for (size_t i = 0; i < self->section_count; i++) {
        for (size_t lane = 0; lane < width; lane++) {
            const rsrc_turn turn = work->stretch[lane]->turns[direction][i];
            const size_t first = 2 * i * width + lane;
            const size_t second = first + width;
            shift[first] = turn.A;
            shift[second] = turn.B;
            if (!self->scatters) {
                const double before = state[first];
                state[first] = turn.A * before + turn.C * state[second];
                state[second] = turn.B * before + turn.D * state[second];
            }
        }
    }
}

/* Scattering forwards, each interval makes the output at its end. The first is the tail's alone. */
static void put_first_output(const stretches *self, const double *state, const double *shift)
{
    const size_t width = self->blocks.converter.kernels->lanes;
    for (size_t lane = 0; lane < width; lane++) {
        double sum = 0;
        for (size_t i = 0, at = lane; i < self->section_count; i++, at += 2 * width) {
            sum += shift[at] * state[at] + shift[at + width] * state[at + width];
        }
        self->slow_rows[lane] = sum;
    }
}

/* Takes the sections through the sweep in equal groups, each small enough for the registers. */
static void sweep_in_groups(const stretches *self, rsrc_sweep sweep)
{
    const rsrc_kernels *kernels = self->blocks.converter.kernels;
    unsigned left = self->section_count;
    unsigned groups = (left + kernels->sweep_sections - 1) / kernels->sweep_sections;
    for (; groups > 0; groups--, left -= sweep.sections) {
        sweep.sections = left / groups;
        (self->scatters ? kernels->sweep_scatter : kernels->sweep_gather)(&sweep);
        const size_t pairs = 2 * (size_t)sweep.sections;
        sweep.feedback += pairs * kernels->lanes;
        sweep.state += pairs * kernels->lanes;
        sweep.shift += pairs * kernels->lanes;
        sweep.weights += pairs;
        sweep.add = true;
        sweep.prefetch.step = 0;
    }
}

static void sweep_stretch(stretches *self, const lanes *work, rsrc_direction direction)
{
    const rsrc_kernels *kernels = self->blocks.converter.kernels;
    const rsrc_direction_tables *tables = &self->tables.directions[direction];
    const ptrdiff_t row = kernels->lanes;
    _Alignas(RSRC_ALIGNMENT) double state[STATE_SIZE];
    _Alignas(RSRC_ALIGNMENT) double shift[STATE_SIZE];
    for (ptrdiff_t i = 0; i < self->section_count; i++) {
        kernels->sum_tail(state + 2 * i * row, work->in, &tables->tails[i]);
    }
    shift_lanes(self, work, direction, shift, state);

    const bool forwards = direction == RSRC_FORWARDS;
    if (self->scatters && forwards) {
        put_first_output(self, state, shift);
    }
    const size_t interval = forwards ? 0 : self->shape.slow - 1;
    double *slow_row =
        self->slow_rows + (interval + rsrc_is_mirrored(direction, self->scatters)) * kernels->lanes;
    double *fast_row = self->fast_rows + (forwards ? 0 : self->shape.fast - 1) * kernels->lanes;
    const rsrc_sweep sweep = {
        .feedback = self->tables.feedback,
        .shift = shift,
        .state = state,
        .weights = tables->weights,
        .weights_step = 2 * (size_t)self->section_count,
        .more = tables->more,
        .intervals = self->shape.slow,
        .in = self->scatters ? fast_row : slow_row,
        .out = self->scatters ? slow_row : fast_row,
        .step = forwards ? row : -row,
        .add = !forwards,
        .prefetch = self->prefetch,
    };
    sweep_in_groups(self, sweep);
    self->prefetch.address +=
        self->prefetch.step * (self->scatters ? self->shape.fast : self->shape.slow);
}

static void convert_lanes(stretches *self, const lanes *work)
{
    const rsrc_kernels *kernels = self->blocks.converter.kernels;
    double *in_rows = self->scatters ? self->fast_rows : self->slow_rows;
    double *out_rows = self->scatters ? self->slow_rows : self->fast_rows;
    kernels->load_rows(in_rows, work->in, self->scatters ? self->shape.fast : self->shape.slow + 1);
    sweep_stretch(self, work, RSRC_FORWARDS);
    sweep_stretch(self, work, RSRC_BACKWARDS);
    if (self->tables.mending.terms > 0) {
        kernels->mend(out_rows, in_rows, work->shift, &self->tables.mending);
    }
    kernels->store_rows(work->out, out_rows, self->scatters ? self->shape.slow : self->shape.fast);
}

static void convert_block(rsrc_blocks *blocks)
{
    stretches *self = (stretches *)blocks;
    const size_t width = blocks->converter.kernels->lanes;
    const size_t per_block = self->shape.per_block;
    const size_t jobs = per_block * blocks->converter.channels;
    place_stretches(self);
    self->prefetch =
        rsrc_prefetch_input(blocks, self->placed[per_block].in, width, RSRC_DIRECTIONS);
    for (size_t first = 0; first < jobs; first += width) {
        lanes work;
        for (size_t lane = 0; lane < width; lane++) {
            const size_t job = rsrc_smaller(first + lane, jobs - 1); /* idle lanes repeat one */
            const size_t channel = job / per_block;
            const stretch *placed = &self->placed[job % per_block];
            work.in[lane] = rsrc_plane(blocks->window, channel) + self->shape.tail + placed->in;
            work.out[lane] = rsrc_plane(blocks->made, channel) + placed->out;
            work.stretch[lane] = placed;
            work.shift[lane] = placed->shift;
        }
        convert_lanes(self, &work);
    }
    self->next_slow += per_block * self->shape.slow;
    rsrc_slide_window(blocks, self->placed[per_block].in);
    rsrc_offer_frames(blocks, self->placed[per_block].out);
}

static void restart(rsrc_blocks *blocks)
{
    ((stretches *)blocks)->next_slow = 0;
}

bool rsrc_stretches_suit(const rsrc_plan *plan)
{
    rsrc_stretch_shape shape;
    return rsrc_shape_stretches(&shape, plan);
}

rsrc_converter *rsrc_make_stretches(rsrc_arena *arena, const rsrc_plan *plan)
{
    static const rsrc_block_steps steps = {convert_block, NULL, restart};
    rsrc_stretch_shape shape;
    rsrc_shape_stretches(&shape, plan);
    const size_t in_frames = shape.per_block * (plan->scatters ? shape.fast : shape.slow);
    const size_t out_frames = shape.per_block * (plan->scatters ? shape.slow : shape.fast);

    stretches *place = rsrc_arena_take(arena, 1, sizeof *place);
    stretches self = {
        .scatters = plan->scatters, .section_count = plan->filter.count, .shape = shape};
    rsrc_make_stretch_tables(&self.tables, arena, plan, &shape);
    self.slow_rows = rsrc_arena_doubles(arena, (shape.slow + 1) * plan->kernels->lanes);
    self.fast_rows = rsrc_arena_doubles(arena, shape.fast * plan->kernels->lanes);
    self.blocks =
        rsrc_make_blocks(arena, &steps, plan->channels, in_frames + 2 * shape.tail, out_frames);
    if (!place) {
        return NULL;
    }
    for (size_t i = 0; i < plan->filter.count; i++) {
        self.poles[i] = plan->filter.sections[i].pole * rsrc_plan_spacing(plan);
        self.recursions[i] = rsrc_recursion_of(&plan->filter.sections[i]);
    }
    self.blocks.first_origin = -(int64_t)shape.tail;
    self.blocks.converter.latency = (double)(in_frames + shape.tail);
    self.blocks.converter.first_clock = rsrc_make_clock(plan, 0);
    *place = self;
    return &place->blocks.converter;
}
