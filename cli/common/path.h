/* Taking paths apart and putting them together. */
#ifndef CLI_PATH_H
#define CLI_PATH_H

#include <stdbool.h>
#include <sys/stat.h>

int folder_length(const char *path);        /* up to and including the last slash */
const char *extension_of(const char *path); /* from its dot on, or the empty end of `path` */

/* folder/relative, without empty or "." steps in `relative`; free it. NULL if a step is "..". */
char *join_below(const char *folder, const char *relative);

/* Creates the folders that lead to `path`. False after a message. */
bool create_folders_for(const char *path);

bool same_file(const struct stat *a, const struct stat *b);

#endif
