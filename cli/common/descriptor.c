#include "common/descriptor.h"

#include <errno.h>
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
