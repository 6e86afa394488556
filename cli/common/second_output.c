#include "common/second_output.h"

#include "common/memory.h"
#include "common/path.h"

#include <stdlib.h>
#include <string.h>

static bool look_up_folder(const char *path, struct stat *status)
{
    char *folder = format_text("%.*s.", folder_length(path), path);
    const bool found = stat(folder, status) == 0;
    free(folder);
    return found;
}

bool is_same_output(const char *first, const char *second)
{
    if (output_is_stdout(first) || output_is_stdout(second)) {
        return output_is_stdout(first) && output_is_stdout(second);
    }
    struct stat first_folder;
    struct stat second_folder;
    return strcmp(first + folder_length(first), second + folder_length(second)) == 0 &&
           look_up_folder(first, &first_folder) && look_up_folder(second, &second_folder) &&
           same_file(&first_folder, &second_folder);
}

bool conclude_output(output_file *output, bool ok)
{
    if (ok && output != NULL) {
        return output_commit(output);
    }
    output_discard(output);
    return ok;
}
