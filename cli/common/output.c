#include "common/output.h"

#include "common/descriptor.h"
#include "common/memory.h"
#include "common/message.h"
#include "common/path.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>
#include <sys/stat.h>
#include <unistd.h>

struct output_file {
    char *name;
    char *target;    /* the path with symbolic links followed; only with `temporary` */
    char *temporary; /* NULL when written in place */
    int descriptor;
    FILE *stream;
    off_t origin;   /* negative where seeking is impossible */
    bool replaces;  /* the target may be overwritten */
    bool was_empty; /* an empty file written in place, to be emptied again on failure */
    LIST_ENTRY(output_file) link;
};

static LIST_HEAD(, output_file) unfinished = LIST_HEAD_INITIALIZER(unfinished);
/* Threads that create or finish a file share `creating`; the last clean-up takes it for good. */
static pthread_rwlock_t creating = PTHREAD_RWLOCK_WRITER_NONRECURSIVE_INITIALIZER_NP;
static pthread_mutex_t list_lock = PTHREAD_MUTEX_INITIALIZER;
static sigset_t watched_signals;

static bool erase(const output_file *output)
{
    if (output->temporary != NULL) {
        unlink(output->temporary);
        return true;
    }
    return !output->was_empty || ftruncate(output->descriptor, 0) == 0;
}

static void undo(const output_file *output)
{
    if (!erase(output)) {
        report_error(output->name, "cannot remove the partial output: %s", strerror(errno));
    }
}

static void undo_all(void)
{
    pthread_rwlock_wrlock(&creating);
    const output_file *output = NULL;
    LIST_FOREACH(output, &unfinished, link)
    {
        undo(output);
    }
}

static void *await_signal(void *unused)
{
    int number = SIGTERM;
    sigwait(&watched_signals, &number);
    undo_all();
    show_status_line(NULL);
    /* Die of the signal itself, so that a calling shell stops its loop too. */
    pthread_sigmask(SIG_UNBLOCK, &watched_signals, NULL);
    raise(number);
    return unused;
}

/* libsndfile, libvorbis and fts_open use some allocations without checking them. The faulting
 * thread may hold any lock, so none is taken. */
static void on_bad_address(int number)
{
    const bool lacked_memory = errno == ENOMEM;
    const output_file *output = NULL;
    LIST_FOREACH(output, &unfinished, link)
    {
        erase(output);
    }
    if (lacked_memory && write(STDERR_FILENO, OUT_OF_MEMORY, strlen(OUT_OF_MEMORY)) > 0) {
        _exit(EXIT_FAILED);
    }
    raise(number);
}

static bool has_default_action(int number)
{
    struct sigaction action;
    return sigaction(number, NULL, &action) == 0 && action.sa_handler == SIG_DFL;
}

void output_watch_signals(void)
{
    /* These two become failed writes, which are reported and cleaned up like any other. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    atexit(undo_all);
    if (has_default_action(SIGSEGV)) { /* a sanitizer has its own */
        const struct sigaction once = {.sa_handler = on_bad_address, .sa_flags = (int)SA_RESETHAND};
        sigaction(SIGSEGV, &once, NULL);
    }

    static const int fatal[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXCPU};
    sigemptyset(&watched_signals);
    for (size_t i = 0; i < COUNT_OF(fatal); i++) {
        if (has_default_action(fatal[i])) { /* nohup ignores one */
            sigaddset(&watched_signals, fatal[i]);
        }
    }
    pthread_sigmask(SIG_BLOCK, &watched_signals, NULL);
    pthread_t watcher;
    if (pthread_create(&watcher, NULL, await_signal, NULL) == 0) {
        pthread_detach(watcher);
    } else {
        pthread_sigmask(SIG_UNBLOCK, &watched_signals, NULL);
    }
}

bool is_standard_stream(const char *path)
{
    return strcmp(path, "-") == 0;
}

const char *input_name_of(const char *path)
{
    return is_standard_stream(path) ? "standard input" : path;
}

const char *output_name_of(const char *path)
{
    return is_standard_stream(path) ? "standard output" : path;
}

static bool look_up(const char *path, int standard_descriptor, struct stat *status)
{
    return (is_standard_stream(path) ? fstat(standard_descriptor, status) : stat(path, status)) ==
           0;
}

bool output_is_stdout(const char *path)
{
    return is_standard_stream(path) || strcmp(path, "/dev/stdout") == 0 ||
           strcmp(path, "/dev/fd/1") == 0 || strcmp(path, "/proc/self/fd/1") == 0;
}

bool output_exists(const char *path)
{
    struct stat status;
    return !output_is_stdout(path) && stat(path, &status) == 0 && S_ISREG(status.st_mode) &&
           status.st_size > 0;
}

static bool refuse_existing(const char *path)
{
    return FAIL(path, "already exists; use --force to replace it");
}

bool output_is_free(const char *path, bool force)
{
    return force || !output_exists(path) || refuse_existing(path);
}

bool output_spares_input(const char *path, const char *input_path)
{
    struct stat output;
    struct stat input;
    if (look_up(path, STDOUT_FILENO, &output) && S_ISREG(output.st_mode) &&
        look_up(input_path, STDIN_FILENO, &input) && same_file(&output, &input)) {
        return FAIL(output_name_of(path), "is the same file as the input; write to another name");
    }
    return true;
}

/* Unlike realpath, this also follows a link to a file that does not exist yet. */
static char *follow_links(const char *path)
{
    enum { MOST_LINKS = 40 };
    char *target = copy_text(path);
    for (int i = 0; i < MOST_LINKS; i++) {
        char next[PATH_MAX];
        const ssize_t length = readlink(target, next, sizeof next);
        if (length <= 0) {
            break;
        }
        char *joined = format_text("%.*s%.*s", next[0] == '/' ? 0 : folder_length(target), target,
                                   (int)length, next);
        free(target);
        target = joined;
    }
    return target;
}

static void remember(output_file *output)
{
    pthread_mutex_lock(&list_lock);
    LIST_INSERT_HEAD(&unfinished, output, link);
    pthread_mutex_unlock(&list_lock);
}

static void forget(output_file *output)
{
    pthread_mutex_lock(&list_lock);
    LIST_REMOVE(output, link);
    pthread_mutex_unlock(&list_lock);
}

/* Returns 0 or an errno. `old` is the file that will be replaced, if there is one. */
static int create_temporary(output_file *output, const struct stat *old)
{
    static atomic_uint serial;
    output->target = follow_links(output->name);
    int error = EEXIST;
    while (error == EEXIST) {
        free(output->temporary);
        output->temporary = format_text("%.*s.rsrc-%d-%u.part", folder_length(output->target),
                                        output->target, (int)getpid(), serial++);
        pthread_rwlock_rdlock(&creating);
        output->descriptor = open(output->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        error = output->descriptor < 0 ? errno : 0;
        if (error == 0) {
            remember(output);
        }
        pthread_rwlock_unlock(&creating);
    }
    if (error == 0 && old != NULL) {
        fchmod(output->descriptor, old->st_mode & 0777);
    }
    return error;
}

static int adopt(output_file *output, int descriptor)
{
    if (descriptor < 0) {
        return errno;
    }
    output->descriptor = descriptor;
    struct stat status;
    const bool seekable = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) &&
                          (fcntl(descriptor, F_GETFL) & O_APPEND) == 0;
    output->origin = seekable ? lseek(descriptor, 0, SEEK_CUR) : -1;
    pthread_rwlock_rdlock(&creating);
    remember(output);
    pthread_rwlock_unlock(&creating);
    return 0;
}

static int open_descriptor(output_file *output, const char *path)
{
    struct stat old;
    if (output_is_stdout(path)) {
        return adopt(output, dup(STDOUT_FILENO));
    }
    if (stat(path, &old) != 0) {
        return errno == ENOENT && *path != '\0' ? create_temporary(output, NULL) : errno;
    }
    if (S_ISREG(old.st_mode) && old.st_size > 0) {
        return output->replaces ? create_temporary(output, &old) : EEXIST;
    }
    output->was_empty = S_ISREG(old.st_mode);
    return adopt(output, open(path, O_WRONLY | O_NOCTTY | O_CLOEXEC));
}

static bool fail_to(const output_file *output, const char *action, int error)
{
    if (error == EEXIST) {
        return refuse_existing(output->name);
    }
    return FAIL(output->name, "cannot %s: %s", action, strerror(error));
}

static void release(output_file *output)
{
    free(output->name);
    free(output->target);
    free(output->temporary);
    free(output);
}

output_file *output_open(const char *path, bool force)
{
    output_file *output = allocate(1, sizeof *output);
    output->name = copy_text(output_name_of(path));
    output->replaces = force;
    const int error = open_descriptor(output, path);
    if (error != 0) {
        fail_to(output, "create", error);
        release(output);
        return NULL;
    }
    return output;
}

const char *output_name(const output_file *output)
{
    return output->name;
}

bool output_is_terminal(const output_file *output)
{
    return output->temporary == NULL && isatty(output->descriptor);
}

bool output_can_seek(const output_file *output)
{
    return output->origin >= 0;
}

bool output_write(output_file *output, const void *bytes, size_t count)
{
    return write_fully(output->descriptor, -1, bytes, count) || fail_to(output, "write", errno);
}

bool output_write_at(output_file *output, uint64_t offset, const void *bytes, size_t count)
{
    return write_fully(output->descriptor, output->origin + (off_t)offset, bytes, count) ||
           fail_to(output, "write", errno);
}

FILE *output_stream(output_file *output)
{
    if (output->stream == NULL) {
        output->stream = allocated(fdopen(dup(output->descriptor), "w"));
    }
    return output->stream;
}

/* Returns 0 or an errno. Network file systems report a failed write only when a descriptor is
 * closed, so a copy is closed here while the original stays open for undo. */
static int flush(output_file *output)
{
    FILE *stream = output->stream;
    output->stream = NULL;
    if (stream == NULL) {
        return close(dup(output->descriptor)) == 0 ? 0 : errno;
    }
    const bool failed_before = ferror(stream) != 0;
    return fclose(stream) != 0 ? errno : failed_before ? EIO : 0;
}

static int move_into_place(const output_file *output)
{
    if (!output->replaces) {
        if (renameat2(AT_FDCWD, output->temporary, AT_FDCWD, output->target, RENAME_NOREPLACE) ==
            0) {
            return 0;
        }
        if (errno == EEXIST) { /* other errors may only mean that the flag is not supported */
            return EEXIST;
        }
    }
    return rename(output->temporary, output->target) == 0 ? 0 : errno;
}

/* Returns 0 if the output was kept, or else an errno. */
static int settle(output_file *output, bool keep)
{
    int error = flush(output);
    pthread_rwlock_rdlock(&creating);
    if (keep && error == 0 && output->temporary != NULL) {
        error = move_into_place(output);
    }
    if (!keep || error != 0) {
        undo(output);
    }
    forget(output);
    pthread_rwlock_unlock(&creating);
    close(output->descriptor);
    return error;
}

bool output_commit(output_file *output)
{
    const int error = settle(output, true);
    if (error != 0) {
        fail_to(output, "write", error);
    }
    release(output);
    return error == 0;
}

void output_discard(output_file *output)
{
    if (output != NULL) {
        settle(output, false);
        release(output);
    }
}
