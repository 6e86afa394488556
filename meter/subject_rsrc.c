/* librsrc as a subject. */
#include <stdlib.h>

#include "subject.h"

typedef struct rsrc_stream {
    meter_stream base;
    rsrc_converter *converter;
} rsrc_stream;

static rsrc_converter *converter_of(meter_stream *stream)
{
    return ((rsrc_stream *)stream)->converter;
}

static meter_error open_stream(meter_stream **stream, const meter_subject *subject,
                               const meter_job *job)
{
    rsrc_stream *self = malloc(sizeof *self);
    if (self == NULL) {
        return METER_NO_MEMORY;
    }
    const rsrc_status status =
        rsrc_open(&self->converter, job->in_rate, job->out_rate, job->channels, &subject->options);
    if (status != RSRC_OK) {
        free(self);
        return rsrc_status_message(status);
    }
    *stream = &self->base;
    return NULL;
}

static meter_progress process_f32(meter_stream *stream, const float *in, size_t frames, float *out,
                                  size_t capacity)
{
    rsrc_converter *converter = converter_of(stream);
    if (in == NULL) {
        rsrc_finish(converter);
    }
    const size_t taken = in == NULL ? 0 : rsrc_push_f32(converter, in, frames);
    return (meter_progress){taken, rsrc_pull_f32(converter, out, capacity)};
}

static meter_progress process_f64(meter_stream *stream, const double *in, size_t frames,
                                  double *out, size_t capacity)
{
    rsrc_converter *converter = converter_of(stream);
    if (in == NULL) {
        rsrc_finish(converter);
    }
    const size_t taken = in == NULL ? 0 : rsrc_push_f64(converter, in, frames);
    return (meter_progress){taken, rsrc_pull_f64(converter, out, capacity)};
}

static void set_ratio(meter_stream *stream, double ratio, size_t glide_frames)
{
    const rsrc_status status = rsrc_set_ratio(converter_of(stream), ratio, glide_frames);
    if (status != RSRC_OK) {
        stream->error = rsrc_status_message(status);
    }
}

static void close_stream(meter_stream *stream)
{
    rsrc_close(converter_of(stream));
    free(stream);
}

meter_subject meter_rsrc(const rsrc_options *options)
{
    static const meter_driver driver = {open_stream, process_f32, process_f64, set_ratio,
                                        close_stream};
    meter_subject subject = {.driver = &driver, .options = RSRC_OPTIONS_INIT};
    if (options != NULL) {
        subject.options = *options;
    }
    /* A caller's filter is opaque here. Its owner sets linear_phase if it is two-sided. */
    subject.linear_phase =
        subject.options.phase == RSRC_PHASE_LINEAR && subject.options.filter == NULL;
    return subject;
}
