#include "tests/harness.h"

#include "common/memory.h"

#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

/* Commands run in scratch/work, and what they print is kept beside that. */
static char scratch[] = "/tmp/rsrc-test-XXXXXX";
static char *last_command;
static char *last_out;
static char *last_err;

void enter_scratch_folder(void)
{
    const char *build = getenv("RSRC_BUILD");
    cr_assert_not_null(build, "RSRC_BUILD must name the build folder; use make test-cli");
    char *path = format_text("%s:%s", build, getenv("PATH"));
    char *top = allocated(getcwd(NULL, 0));
    setenv("PATH", path, 1);
    setenv("TOP", top, 1);
    setenv("LC_ALL", "C.UTF-8", 1);
    free(path);
    free(top);
    cr_assert(mkdtemp(scratch) != NULL && chdir(scratch) == 0);
    cr_assert(mkdir("work", 0700) == 0 && chdir("work") == 0);
}

static int run_shell(char *command)
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, 0, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, 1, "../out", O_WRONLY | O_CREAT | O_TRUNC, 0600);
    posix_spawn_file_actions_addopen(&actions, 2, "../err", O_WRONLY | O_CREAT | O_TRUNC, 0600);
    char *arguments[] = {"bash", "-e", "-o", "pipefail", "-c", command, NULL};
    pid_t child = 0;
    int status = 0;
    const bool ran = posix_spawnp(&child, "bash", &actions, NULL, arguments, environ) == 0 &&
                     waitpid(child, &status, 0) == child;
    posix_spawn_file_actions_destroy(&actions);
    if (!ran) {
        return -1;
    }
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

void leave_scratch_folder(void)
{
    char *command = format_text("rm -rf %s", scratch);
    run_shell(command);
    free(command);
}

static char *read_printed(const char *path)
{
    size_t count = 0;
    char *text = read_file(path, &count);
    if (count > 0 && text[count - 1] == '\n') {
        text[count - 1] = '\0';
    }
    return text;
}

/* Takes over `command`. */
static run_result run_command(char *command)
{
    free(last_command);
    free(last_out);
    free(last_err);
    last_command = command;
    const int status = run_shell(command);
    last_out = read_printed("../out");
    last_err = read_printed("../err");
    return (run_result){status, last_out, last_err};
}

#define RUN_FORMAT(result, format)                                                                 \
    va_list arguments;                                                                             \
    va_start(arguments, format);                                                                   \
    const run_result result = run_command(format_text_from(format, arguments));                    \
    va_end(arguments)

static void assert_status(run_result result, int status)
{
    cr_assert_eq(result.status, status, "`%s` gave status %d, not %d:\n%.2000s\n%.4000s",
                 last_command, result.status, status, result.out, result.err);
}

run_result run(const char *format, ...)
{
    RUN_FORMAT(result, format);
    return result;
}

const char *run_ok(const char *format, ...)
{
    RUN_FORMAT(result, format);
    assert_status(result, 0);
    return result.out;
}

void run_prints(const char *expected, const char *format, ...)
{
    RUN_FORMAT(result, format);
    assert_status(result, 0);
    cr_assert(strcmp(result.out, expected) == 0, "`%s` printed\n%s\nand not\n%s", last_command,
              result.out, expected);
}

double run_number(const char *format, ...)
{
    RUN_FORMAT(result, format);
    assert_status(result, 0);
    char *end = NULL;
    const double number = strtod(result.out, &end);
    cr_assert(end != result.out && *end == '\0', "`%s` printed '%s'", last_command, result.out);
    return number;
}

void run_says(int status, const char *message, const char *format, ...)
{
    RUN_FORMAT(result, format);
    assert_status(result, status);
    assert_contains(result.err, message);
    cr_assert_null(strchr(result.err, '\n'), "`%s` said more than one line:\n%s", last_command,
                   result.err);
}

void assert_contains(const char *text, const char *part)
{
    cr_assert_not_null(strstr(text, part), "after `%s`, '%s' is not in:\n%s",
                       last_command ? last_command : "", part, text);
}

bool file_exists(const char *path)
{
    return access(path, F_OK) == 0;
}

void write_file(const char *path, const void *bytes, size_t count)
{
    FILE *file = fopen(path, "wb");
    cr_assert_not_null(file, "cannot create %s", path);
    const size_t written = fwrite(bytes, 1, count, file);
    cr_assert(fclose(file) == 0 && written == count, "cannot write %s", path);
}

char *read_file(const char *path, size_t *count)
{
    struct stat status = {0};
    const int descriptor = open(path, O_RDONLY);
    cr_assert(descriptor >= 0 && fstat(descriptor, &status) == 0, "cannot open %s", path);
    char *bytes = allocate((size_t)status.st_size + 1, 1);
    cr_assert_eq(read(descriptor, bytes, (size_t)status.st_size), status.st_size);
    close(descriptor);
    if (count != NULL) {
        *count = (size_t)status.st_size;
    }
    return bytes;
}
