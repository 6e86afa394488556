#include "common/remark.h"

#include "common/descriptor.h"

#include <stdio.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

static _Thread_local remark *catcher;

static ssize_t on_write(void *unused, const char *bytes, size_t count)
{
    (void)unused;
    if (catcher == NULL) {
        return write_fully(STDERR_FILENO, -1, (const uint8_t *)bytes, count) ? (ssize_t)count : 0;
    }
    if (catcher->text[0] == '\0') {
        memcpy(catcher->text, bytes, MIN(count, sizeof catcher->text - 1));
        catcher->text[strcspn(catcher->text, "\n")] = '\0';
    }
    return (ssize_t)count;
}

/* The GNU C library lets stderr be assigned. Moving the descriptor would catch every thread. */
void prepare_to_catch_remarks(void)
{
    FILE *stream = fopencookie(NULL, "w", (cookie_io_functions_t){.write = on_write});
    if (stream != NULL) {
        setbuf(stream, NULL);
        stderr = stream;
    }
}

remark *catch_remarks(remark *caught)
{
    remark *before = catcher;
    catcher = caught;
    return before;
}
