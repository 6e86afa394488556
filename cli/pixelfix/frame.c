/* Fixes one image, or one matrix of numbers. */
#include "pixelfix/settings.h"

#include "common/memory.h"
#include "image/gamma.h"
#include "pixelfix/list.h"
#include "pixelfix/preview.h"
#include "pixelfix/report.h"
#include "table/number.h"
#include "table/writer.h"

#include <math.h>
#include <stdlib.h>

typedef struct frame_run {
    const table_task *task;
    const frame_settings *settings;
    const char *name;
    image picture;
    number_list matrix; /* where the picture came from, if it has reals */
    rsrc_display_options options;
    rsrc_defect *defects;
    size_t defect_count;
    rsrc_error_energy energy;
} frame_run;

/* A top row with one bad cell passes for a header, which would move every defect down a row. */
static bool has_true_header(const table_layout *layout, const char *name)
{
    size_t numbers = 0;
    for (size_t i = 0; layout->has_header && i < layout->columns; i++) {
        double value = 0;
        const char *end = scan_number(layout->names[i], '.', &value);
        numbers += end != NULL && *end == '\0';
    }
    return numbers == 0 ||
           FAIL(name, "the top row mixes numbers and text, so it is neither pixels nor a header");
}

static bool read_matrix(frame_run *run)
{
    number_list *matrix = &run->matrix;
    const table_request request = {.jobs = run->task->jobs};
    if (!list_read(matrix, run->task->input, run->task->options, request, IMAGE_MAX_PIXELS) ||
        !has_true_header(matrix->layout, run->name) ||
        !image_check_size(matrix->layout->columns, matrix->rows, run->name)) {
        return false;
    }
    image *picture = &run->picture;
    *picture = (image){.width = (uint32_t)matrix->layout->columns,
                       .height = (uint32_t)matrix->rows,
                       .channels = 1,
                       .white = run->options.white > 0 ? run->options.white : 1,
                       .reals = matrix->values};
    matrix->values = NULL;
    for (size_t i = 0; i < image_sample_count(picture); i++) {
        const size_t line = matrix->lines[i / picture->width];
        if (isnan(picture->reals[i])) {
            report_error_at(run->name, line, "a matrix needs a number in every cell");
            return false;
        }
        if (picture->reals[i] < 0 || picture->reals[i] > picture->white) {
            report_error_at(run->name, line,
                            "%g is outside what the display shows, 0 to %g; --white sets the top",
                            picture->reals[i], picture->white);
            return false;
        }
    }
    run->options.gamma = run->settings->gamma_given ? run->options.gamma : 1;
    return true;
}

static bool read_image(frame_run *run)
{
    if (!image_read(&run->picture, run->task->input)) {
        return false;
    }
    if (run->options.white > 0) {
        report_warning(run->name, "--white is for a matrix; an image states its own range");
    }
    if (!run->settings->gamma_given) {
        run->options.gamma = image_gamma(&run->picture, run->name);
    }
    return true;
}

static bool apply(frame_run *run)
{
    image *picture = &run->picture;
    rsrc_display_options options = run->options;
    options.white = picture->white;
    rsrc_display *display = NULL;
    const rsrc_status status =
        rsrc_display_open(&display, picture->width, picture->height, picture->channels,
                          run->defects, run->defect_count, run->settings->blur, &options);
    if (status != RSRC_OK) {
        return FAIL(run->name, "%s", rsrc_status_message(status));
    }
    const size_t stride = (size_t)picture->width * picture->channels;
    if (picture->reals != NULL) {
        rsrc_display_fix_f64(display, picture->reals, stride, &run->energy);
    } else if (picture->words != NULL) {
        rsrc_display_fix_u16(display, picture->words, stride, &run->energy);
    } else {
        rsrc_display_fix_u8(display, picture->bytes, stride, &run->energy);
    }
    rsrc_display_close(display);
    return true;
}

/* Ends `output` either way. */
static bool save_image(const image *picture, output_file *output)
{
    if (output == NULL || !image_write(picture, output)) {
        output_discard(output);
        return false;
    }
    return output_commit(output);
}

static bool save_result(const frame_run *run)
{
    const table_task *task = run->task;
    if (run->picture.reals == NULL) {
        return save_image(&run->picture, output_open(task->output, task->force));
    }
    table_writer *writer =
        table_create(task->output, task->force, run->matrix.layout, task->options, task->jobs);
    if (writer == NULL || !table_write(writer, NULL, run->picture.reals, run->picture.height)) {
        table_discard(writer);
        return false;
    }
    return table_commit(writer);
}

/* The preview's file is opened first and ended last, so that a refusal of either writes neither. */
static bool fix_with_preview(frame_run *run)
{
    const char *path = run->settings->preview_path;
    const preview_area area = preview_area_for(&run->picture, run->defects, run->defect_count);
    image preview = preview_start(&run->picture, area);
    output_file *output =
        image_suit_path(&preview, path) ? output_open(path, run->task->force) : NULL;
    const preview_view view = {area, run->options.gamma, run->settings->blur};
    bool ok = output != NULL;
    if (ok) {
        preview_draw(&preview, PREVIEW_UNCORRECTED, &view, &run->picture, run->defects,
                     run->defect_count);
        ok = apply(run) && save_result(run);
    }
    if (ok) {
        preview_draw(&preview, PREVIEW_CORRECTED, &view, &run->picture, NULL, 0);
        ok = save_image(&preview, output);
    } else {
        output_discard(output);
    }
    if (ok && (area.width < run->picture.width || area.height < run->picture.height)) {
        report_note(path, "shows the %u x %u pixels from %u,%u", area.width, area.height, area.left,
                    area.top);
    }
    image_free(&preview);
    return ok;
}

static bool fix(frame_run *run)
{
    if (!(is_image_file(run->task->input) ? read_image(run) : read_matrix(run)) ||
        !image_suit_path(&run->picture, run->task->output)) {
        return false;
    }
    run->defects =
        defects_on(&run->settings->defects, &run->picture, run->name, &run->defect_count);
    if (run->defects == NULL) {
        return false;
    }
    if (run->settings->preview_path != NULL) {
        return fix_with_preview(run);
    }
    return apply(run) && save_result(run);
}

static void report(const frame_run *run)
{
    char *gamma =
        run->options.gamma > 0 ? format_text("%g", run->options.gamma) : copy_text("srgb");
    report_detail(run->name, "%u x %u pixels, gamma %s; the eye's blur is %.3g pixels",
                  run->picture.width, run->picture.height, gamma, run->settings->blur);
    json_line *json = run->task->json;
    json_integer(json, "width", run->picture.width);
    json_integer(json, "height", run->picture.height);
    json_string(json, "gamma", gamma);
    json_number(json, "blur", run->settings->blur);
    free(gamma);
    report_outcome(run->task, run->name, run->settings->defects.count, "defect", run->energy);
}

bool fix_frame(const table_task *task, const void *settings)
{
    frame_run run = {.task = task, .settings = settings, .name = input_name_of(task->input)};
    run.options = run.settings->library;
    const bool ok = fix(&run);
    if (ok) {
        report(&run);
    }
    free(run.defects);
    list_free(&run.matrix);
    image_free(&run.picture);
    return ok;
}
