#include "common/path.h"

#include "common/bytes.h"
#include "common/memory.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

int folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash == NULL ? 0 : (int)(slash - path) + 1;
}

const char *extension_of(const char *path)
{
    const char *dot = strrchr(path + folder_length(path), '.');
    return dot != NULL ? dot : path + strlen(path);
}

char *join_below(const char *folder, const char *relative)
{
    byte_buffer path = {0};
    put_text(&path, folder);
    while (*relative != '\0') {
        const size_t length = strcspn(relative, "/");
        if (length == 2 && strncmp(relative, "..", 2) == 0) {
            free(path.bytes);
            return NULL;
        }
        if (length > 1 || (length == 1 && *relative != '.')) {
            put_text(&path, path.size > 0 && path.bytes[path.size - 1] != '/' ? "/" : "");
            put_bytes(&path, relative, length);
        }
        relative += length > 0 ? length : 1;
    }
    put_zeros(&path, 1);
    return (char *)path.bytes;
}

bool create_folders_for(const char *path)
{
    char *folder = format_text("%.*s", folder_length(path), path);
    struct stat status;
    bool created = true;
    if (*folder != '\0' && stat(folder, &status) != 0) {
        for (char *slash = folder; created && (slash = strchr(slash + 1, '/')) != NULL;
             *slash = '/') {
            *slash = '\0';
            created = mkdir(folder, 0777) == 0 || errno == EEXIST ||
                      FAIL(folder, "cannot create the folder: %s", strerror(errno));
        }
    }
    free(folder);
    return created;
}

bool same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}
