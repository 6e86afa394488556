/* What `rsrc pixelfix` was asked to do. Every file of a batch shares it, and none changes it. */
#ifndef CLI_PIXELFIX_SETTINGS_H
#define CLI_PIXELFIX_SETTINGS_H

#include "pixelfix/defects.h"
#include "pixelfix/missing.h"
#include "table/command.h"

typedef struct series_settings {
    missing_rows missing;
    double bandwidth; /* hertz; 0 if a kernel makes it needless */
    rsrc_series_options library;
} series_settings;

typedef struct frame_settings {
    defect_list defects;
    double blur; /* pixels */
    bool gamma_given;
    rsrc_display_options library;
    const char *preview_path;
} frame_settings;

/* The work of a table_command, with one of the above as its settings. */
bool fix_series(const table_task *task, const void *settings);
bool fix_frame(const table_task *task, const void *settings);

#endif
