/* Catches what a library prints on stderr by itself, so that rsrc can say it with the file's name,
 * or not at all. libmpg123 does that, and libsndfile offers no way to quieten it. */
#ifndef CLI_REMARK_H
#define CLI_REMARK_H

/* The first line that was caught, cut to fit. Start it zeroed. */
typedef struct remark {
    char text[160];
} remark;

/* Call once, before any other thread starts. Without it nothing is caught. */
void prepare_to_catch_remarks(void);

/* From now on, what this thread prints goes to `caught`, or with NULL to stderr again. Returns
 * where it went before. */
remark *catch_remarks(remark *caught);

#endif
