/* A library for LD_PRELOAD that makes things go wrong at a chosen moment, counted from 1:
 *
 *     FAIL_ALLOCATION=N   the Nth allocation fails; with FAIL_ONWARD=1, so do all that follow
 *     SIGNAL_AT_WRITE=N   after its Nth write to a file, the process is sent signal number $SIGNAL
 *     COUNTS=FILE         at exit, FILE gets the numbers of allocations and of writes */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* The function that this library's one of the same name hides. */
#define NEXT(name) ((__typeof__(&(name)))dlsym(RTLD_NEXT, #name))

static bool started; /* the loader and the sanitizers allocate before the program does */
static _Thread_local bool spared;
static long failing_allocation;
static bool fails_onward;
static long signalled_write;
static atomic_long allocations;
static atomic_long writes;

static long setting(const char *name)
{
    const char *text = getenv(name);
    return text == NULL ? 0 : strtol(text, NULL, 10);
}

__attribute__((constructor)) static void start(void)
{
    failing_allocation = setting("FAIL_ALLOCATION");
    fails_onward = setting("FAIL_ONWARD") != 0;
    signalled_write = setting("SIGNAL_AT_WRITE");
    started = true;
}

__attribute__((destructor)) static void stop(void)
{
    started = false;
    const char *path = getenv("COUNTS");
    const int file = path == NULL ? -1 : open(path, O_WRONLY | O_CREAT | O_TRUNC, 0600);
    if (file >= 0) {
        dprintf(file, "%ld %ld\n", (long)allocations, (long)writes);
        close(file);
    }
}

static bool fails_now(void)
{
    const long number = started && !spared ? ++allocations : 0;
    const bool fails = failing_allocation > 0 &&
                       (fails_onward ? number >= failing_allocation : number == failing_allocation);
    if (fails) {
        errno = ENOMEM;
    }
    return fails;
}

void *malloc(size_t size)
{
    return fails_now() ? NULL : NEXT(malloc)(size);
}

void *calloc(size_t nmemb, size_t size)
{
    return fails_now() ? NULL : NEXT(calloc)(nmemb, size);
}

void *realloc(void *ptr, size_t size)
{
    return fails_now() ? NULL : NEXT(realloc)(ptr, size);
}

void *aligned_alloc(size_t alignment, size_t size)
{
    return fails_now() ? NULL : NEXT(aligned_alloc)(alignment, size);
}

/* The address sanitizer calls this in each new thread, and aborts if it fails. */
int pthread_getattr_np(pthread_t th, pthread_attr_t *attr)
{
    spared = true;
    const int error = NEXT(pthread_getattr_np)(th, attr);
    spared = false;
    return error;
}

/* The writing thread goes no further, so the signal always finds its file unfinished. */
static void count_write(int descriptor)
{
    const bool is_output =
        descriptor > STDERR_FILENO && (fcntl(descriptor, F_GETFL) & O_ACCMODE) == O_WRONLY;
    if (started && is_output && ++writes == signalled_write) {
        kill(getpid(), (int)setting("SIGNAL"));
        sleep(60);
    }
}

ssize_t write(int fd, const void *buf, size_t n)
{
    const ssize_t written = NEXT(write)(fd, buf, n);
    count_write(fd);
    return written;
}

/* The writes of a stream stay inside the C library, so its closing stands for them. */
int fclose(FILE *stream)
{
    count_write(fileno(stream));
    return NEXT(fclose)(stream);
}
