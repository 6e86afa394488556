#include "common/descriptor.h"

#include "common/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

bool should_retry(int descriptor, short event)
{
    if (errno == EAGAIN) {
        poll(&(struct pollfd){.fd = descriptor, .events = event}, 1, -1);
        return true;
    }
    return errno == EINTR;
}

bool write_fully(int descriptor, off_t position, const uint8_t *bytes, size_t count)
{
    for (size_t done = 0; done < count;) {
        const ssize_t written =
            position < 0 ? write(descriptor, bytes + done, count - done)
                         : pwrite(descriptor, bytes + done, count - done, position + (off_t)done);
        if (written >= 0) {
            done += (size_t)written;
        } else if (!should_retry(descriptor, POLLOUT)) {
            return false;
        }
    }
    return true;
}

const char *scratch_folder(void)
{
    const char *folder = getenv("TMPDIR");
    return folder != NULL && *folder != '\0' ? folder : "/tmp";
}

int create_scratch_file(void)
{
    int descriptor = open(scratch_folder(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);
    if (descriptor < 0) { /* not every file system has O_TMPFILE */
        char *path = format_text("%s/rsrc-XXXXXX", scratch_folder());
        descriptor = mkostemp(path, O_CLOEXEC);
        if (descriptor >= 0) {
            unlink(path);
        }
        free(path);
    }
    return descriptor;
}
