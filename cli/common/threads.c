#include "common/threads.h"

#include "common/memory.h"

#include <pthread.h>
#include <stdlib.h>

typedef struct assignment {
    void (*work)(void *shared);
    void *shared;
    message_log *log;
} assignment;

static void *carry_out(void *argument)
{
    const assignment *given = argument;
    message_log_attach(given->log);
    given->work(given->shared);
    return NULL;
}

void run_on_threads(size_t count, void (*work)(void *shared), void *shared)
{
    assignment given = {work, shared, message_log_attached()};
    pthread_t *threads = allocate(count, sizeof *threads);
    size_t started = 0;
    while (started + 1 < count && pthread_create(&threads[started], NULL, carry_out, &given) == 0) {
        started++;
    }
    work(shared);
    while (started > 0) {
        pthread_join(threads[--started], NULL);
    }
    free(threads);
}
