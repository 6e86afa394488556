/* Each call that makes an object, with each of its allocations failing in turn. The linker sends
 * the library's calls to the allocator through the functions below. */
#include <criterion/criterion.h>
#include <rsrc.h>
#include <rsrc/elementary.h>
#include <rsrc/filter.h>
#include <rsrc/nonuniform.h>
#include <rsrc/pixel.h>
#include <rsrc/reconstruct.h>
#include <string.h>

void *real_malloc(size_t size) __asm__("__real_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void *real_realloc(void *memory, size_t size) __asm__("__real_realloc");
void *real_aligned_alloc(size_t alignment, size_t size) __asm__("__real_aligned_alloc");
void real_free(void *memory) __asm__("__real_free");
void *watched_malloc(size_t size) __asm__("__wrap_malloc");
void *watched_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void *watched_realloc(void *memory, size_t size) __asm__("__wrap_realloc");
void *watched_aligned_alloc(size_t alignment, size_t size) __asm__("__wrap_aligned_alloc");
void watched_free(void *memory) __asm__("__wrap_free");

static _Thread_local long until_failure; /* the allocation that takes it to 0 fails */
static _Thread_local long live_blocks;

static bool fails_now(void)
{
    return --until_failure == 0;
}

static void *counted(void *memory)
{
    live_blocks += memory != NULL;
    return memory;
}

void *watched_malloc(size_t size)
{
    return fails_now() ? NULL : counted(real_malloc(size));
}

void *watched_calloc(size_t count, size_t size)
{
    return fails_now() ? NULL : counted(real_calloc(count, size));
}

void *watched_realloc(void *memory, size_t size)
{
    if (memory == NULL) {
        return watched_malloc(size);
    }
    return fails_now() ? NULL : real_realloc(memory, size);
}

void *watched_aligned_alloc(size_t alignment, size_t size)
{
    return fails_now() ? NULL : counted(real_aligned_alloc(alignment, size));
}

void watched_free(void *memory)
{
    live_blocks -= memory != NULL;
    real_free(memory);
}

/* `attempt` opens an object and closes it, and returns the status of the opening. */
static void fail_each_allocation(rsrc_status (*attempt)(int variant), int variant)
{
    for (long number = 1;; number++) {
        until_failure = number;
        live_blocks = 0;
        const rsrc_status status = attempt(variant);
        const bool has_failed = until_failure <= 0;
        const long leaked = live_blocks;
        until_failure = 0;
        cr_assert_eq(leaked, 0, "variant %d leaks when allocation %ld fails", variant, number);
        cr_assert_eq(status, has_failed ? RSRC_ERROR_MEMORY : RSRC_OK,
                     "variant %d, allocation %ld: %s", variant, number,
                     rsrc_status_message(status));
        if (!has_failed) {
            cr_assert_gt(number, 1, "variant %d allocated nothing", variant);
            return;
        }
    }
}

static rsrc_status as_status(rsrc_filter_status status)
{
    if (status == RSRC_FILTER_OK) {
        return RSRC_OK;
    }
    return status == RSRC_FILTER_ERROR_MEMORY ? RSRC_ERROR_MEMORY : RSRC_ERROR_FILTER;
}

enum { PRESET, RATIONAL, PARSED_SPLINE, SPLINE, CAUSAL_SPLINE, TWO_STAGE_SPLINE, FILTER_KINDS };

static rsrc_status make_filter(rsrc_filter **filter, int kind)
{
    static const char text[] = "rsrc-filter 1\nkind spline\nresponse two-sided\norder 1\n"
                               "phases 1\ntap 1\nfixed-tap 1\nend\n";
    rsrc_filter_spec spec = RSRC_FILTER_SPEC_INIT;
    spec.pass_edge = 0.5;
    spec.stop_edge = 1.5;
    spec.ripple_db = 1;
    spec.attenuation_db = 30;
    spec.two_sided = kind != CAUSAL_SPLINE;
    switch (kind) {
    case PRESET:
        return as_status(rsrc_filter_preset(filter, "low", true));
    case RATIONAL:
        return as_status(rsrc_filter_design(filter, &spec));
    case PARSED_SPLINE:
        return as_status(rsrc_filter_parse(filter, text, strlen(text), NULL));
    default:
        return as_status(rsrc_filter_design_spline(filter, &spec, 2, kind == TWO_STAGE_SPLINE));
    }
}

static rsrc_status open_converter(int filter_kind)
{
    rsrc_filter *filter = NULL;
    rsrc_converter *converter = NULL;
    rsrc_status status = filter_kind < FILTER_KINDS ? make_filter(&filter, filter_kind) : RSRC_OK;
    if (status == RSRC_OK) {
        rsrc_options options = RSRC_OPTIONS_INIT;
        options.filter = filter;
        status = rsrc_open(&converter, 44100, 48000, 2, &options);
    }
    rsrc_close(converter);
    rsrc_filter_free(filter);
    return status;
}

Test(memory, filters_and_converters)
{
    for (int kind = 0; kind <= FILTER_KINDS; kind++) {
        fail_each_allocation(open_converter, kind);
    }
}

static rsrc_status open_elementary(int form)
{
    rsrc_elementary_options options = RSRC_ELEMENTARY_OPTIONS_INIT;
    options.form = (rsrc_elementary_form)form;
    options.bandwidth = 0.5;
    options.accuracy_db = 40;
    rsrc_elementary *resampler = NULL;
    const rsrc_status status = rsrc_elementary_open(&resampler, 2, &options);
    rsrc_elementary_close(resampler);
    return status;
}

Test(memory, elementary_resamplers)
{
    for (int form = RSRC_FORM_MEASUREMENTS; form <= RSRC_FORM_ANY_GRIDS; form++) {
        fail_each_allocation(open_elementary, form);
    }
}

static rsrc_status open_nonuniform(int method)
{
    rsrc_nonuniform_options options = RSRC_NONUNIFORM_OPTIONS_INIT;
    options.method = (rsrc_method)method;
    rsrc_nonuniform *resampler = NULL;
    const rsrc_status status = rsrc_nonuniform_open(&resampler, 2, &options);
    rsrc_nonuniform_close(resampler);
    return status;
}

static rsrc_status open_reconstructor(int method)
{
    rsrc_reconstructor_options options = RSRC_RECONSTRUCTOR_OPTIONS_INIT;
    options.method = (rsrc_method)method;
    rsrc_reconstructor *reconstructor = NULL;
    const rsrc_status status = rsrc_reconstructor_open(&reconstructor, 1, 0.3, 2, &options);
    rsrc_reconstructor_close(reconstructor);
    return status;
}

Test(memory, irregular_resamplers)
{
    for (int method = RSRC_METHOD_KRIGING; method <= RSRC_METHOD_HILBERT; method++) {
        fail_each_allocation(open_nonuniform, method);
        fail_each_allocation(open_reconstructor, method);
    }
}

static rsrc_status open_series(int method)
{
    static const uint64_t missing[] = {50, 55, 300};
    rsrc_series_options options = RSRC_SERIES_OPTIONS_INIT;
    options.method = (rsrc_series_method)method;
    rsrc_series *series = NULL;
    const rsrc_status status = rsrc_series_open(&series, 0.35, 2, missing, 3, &options);
    rsrc_series_close(series);
    return status;
}

static rsrc_status open_display(int method)
{
    static const rsrc_defect defects[] = {{4, 4, 0, 0}, {5, 4, 0, 1}, {20, 20, 2, 0}};
    rsrc_display_options options = RSRC_DISPLAY_OPTIONS_INIT;
    options.method = (rsrc_display_method)method;
    rsrc_display *display = NULL;
    const rsrc_status status = rsrc_display_open(&display, 32, 32, 3, defects, 3, 1, &options);
    rsrc_display_close(display);
    return status;
}

Test(memory, series_and_displays)
{
    for (int method = RSRC_SERIES_OPTIMAL; method <= RSRC_SERIES_ALTERNATING; method++) {
        fail_each_allocation(open_series, method);
    }
    for (int method = RSRC_DISPLAY_OPTIMAL; method <= RSRC_DISPLAY_UNCORRECTED; method++) {
        fail_each_allocation(open_display, method);
    }
}
