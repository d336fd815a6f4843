/* The linker's --wrap sends the calls of ttgap's own code here; shared libraries are not touched.
 */
#include "faults/inject.h"

#include <check.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <spawn.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

/* A search makes no system call, so a signal may also come at every so many allocations. */
enum { ALLOCATIONS_PER_SIGNAL = 100, DESCRIPTORS = 16 };

/* Shared with a task that runs in a process of its own. */
static struct {
    fault fault;
    pid_t program;
    atomic_long opportunities, allocations, blocks;
} * state;
static bool armed;
static _Thread_local pid_t worker; /* the last that this thread started */

static bool is_due(fault_kind kind) {
    if (!armed || state->fault.kind != kind)
        return false;
    long place = state->opportunities++;
    return kind == FAULT_NO_MEMORY ? place >= state->fault.place : place == state->fault.place;
}

static void maybe_signal(void) {
    if (is_due(FAULT_SIGNAL))
        kill(state->program, state->fault.signal);
}

static bool allocation_fails(void) {
    if (armed && ++state->allocations % ALLOCATIONS_PER_SIGNAL == 0)
        maybe_signal();
    bool fails = is_due(FAULT_ALLOCATION) || is_due(FAULT_NO_MEMORY);
    errno = fails ? ENOMEM : errno;
    return fails;
}

static bool call_fails(int code) {
    maybe_signal();
    bool fails = is_due(FAULT_SYSTEM);
    errno = fails ? code : errno;
    return fails;
}

static void *count_block(void *block, int change) {
    if (armed && block)
        state->blocks += change;
    return block;
}

/* NOLINTBEGIN(bugprone-macro-parentheses): types and parameter lists */
#define WRAP(type, name, parameters)                                                               \
    type __real_##name parameters;                                                                 \
    type __wrap_##name parameters
/* NOLINTEND(bugprone-macro-parentheses) */

WRAP(void *, malloc, (size_t size)) {
    return allocation_fails() ? NULL : count_block(__real_malloc(size), 1);
}

WRAP(void *, calloc, (size_t count, size_t size)) {
    return allocation_fails() ? NULL : count_block(__real_calloc(count, size), 1);
}

WRAP(void *, realloc, (void *block, size_t size)) {
    return allocation_fails() ? NULL : count_block(__real_realloc(block, size), block == NULL);
}

WRAP(char *, strdup, (const char *text)) {
    return allocation_fails() ? NULL : count_block(__real_strdup(text), 1);
}

WRAP(FILE *, open_memstream, (char **bytes, size_t *size)) {
    return allocation_fails() ? NULL : count_block(__real_open_memstream(bytes, size), 1);
}

WRAP(void, free, (void *block)) {
    __real_free(count_block(block, -1));
}

WRAP(int, open, (const char *path, int flags, ...)) {
    va_list rest;
    va_start(rest, flags);
    mode_t mode = flags & O_CREAT ? va_arg(rest, mode_t) : 0;
    va_end(rest);
    return call_fails(flags & O_CREAT ? ENOSPC : EMFILE) ? -1 : __real_open(path, flags, mode);
}

WRAP(FILE *, fopen, (const char *path, const char *mode)) {
    return call_fails(ENOMEM) ? NULL : __real_fopen(path, mode);
}

WRAP(FILE *, fdopen, (int descriptor, const char *mode)) {
    return call_fails(ENOMEM) ? NULL : __real_fdopen(descriptor, mode);
}

/* Thousands of runs cannot wait for the disk. */
WRAP(int, fsync, (int descriptor)) {
    (void)descriptor;
    return call_fails(ENOSPC) ? -1 : 0;
}

WRAP(int, fclose, (FILE * stream)) {
    bool written = (fcntl(fileno(stream), F_GETFL) & O_ACCMODE) == O_WRONLY;
    int outcome = __real_fclose(stream);
    return written && call_fails(ENOSPC) ? EOF : outcome;
}

WRAP(int, rename, (const char *from, const char *to)) {
    return call_fails(ENOSPC) ? -1 : __real_rename(from, to);
}

WRAP(int, mkdir, (const char *path, mode_t mode)) {
    return call_fails(ENOSPC) ? -1 : __real_mkdir(path, mode);
}

WRAP(int, pthread_create,
     (pthread_t * thread, const pthread_attr_t *attributes, void *(*run)(void *), void *context)) {
    return call_fails(EAGAIN) ? EAGAIN : __real_pthread_create(thread, attributes, run, context);
}

WRAP(int, socketpair, (int domain, int type, int protocol, int ends[2])) {
    return call_fails(EMFILE) ? -1 : __real_socketpair(domain, type, protocol, ends);
}

WRAP(int, posix_spawn,
     (pid_t * child, const char *path, const posix_spawn_file_actions_t *actions,
      const posix_spawnattr_t *attributes, char *const arguments[], char *const environment[])) {
    if ((armed && state->fault.alone) || call_fails(EAGAIN))
        return EAGAIN;
    int cause = __real_posix_spawn(child, path, actions, attributes, arguments, environment);
    worker = cause ? 0 : *child;
    return cause;
}

WRAP(ssize_t, send, (int socket, const void *bytes, size_t size, int flags)) {
    maybe_signal();
    if (worker && is_due(FAULT_WORKER))
        kill(worker, SIGKILL);
    return __real_send(socket, bytes, size, flags);
}

static int count_descriptors(void) {
    int count = 0;
    for (int descriptor = 0; descriptor < DESCRIPTORS; descriptor++)
        count += fcntl(descriptor, F_GETFD) >= 0;
    return count;
}

static int run_here(int (*task)(void *), void *context) {
    state->program = getpid();
    armed = true;
    int status = task(context);
    armed = false;
    return status;
}

/* Orphans come back to this process, so the last wait hangs on a worker that does not end. */
static int run_apart(int (*task)(void *), void *context) {
    ck_assert_int_eq(prctl(PR_SET_CHILD_SUBREAPER, 1), 0);
    pid_t child = fork();
    if (child == 0) {
        signal(state->fault.signal, SIG_DFL);
        _exit(run_here(task, context));
    }
    int status;
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    if (WIFEXITED(status))
        return WEXITSTATUS(status);
    FAULT_ASSERT(WTERMSIG(status) == state->fault.signal);
    while (wait(NULL) > 0)
        continue;
    return FAULT_KILLED;
}

int fault_run(fault *fault, int (*task)(void *), void *context) {
    if (!state)
        state =
            mmap(NULL, sizeof *state, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    ck_assert_ptr_ne(state, MAP_FAILED);
    state->fault = *fault;
    worker = 0;
    state->opportunities = state->allocations = state->blocks = 0;
    int descriptors = count_descriptors();
    int status = (fault->kind == FAULT_SIGNAL ? run_apart : run_here)(task, context);
    fault->struck = state->opportunities > fault->place;
    FAULT_ASSERT(status == FAULT_KILLED || state->blocks <= 0);
    FAULT_ASSERT(count_descriptors() == descriptors);
    FAULT_ASSERT(waitpid(-1, NULL, WNOHANG) < 0 && errno == ECHILD);
    return status;
}

void fault_advance(fault *fault) {
    const char *step = getenv("TTGAP_FAULT_STEP");
    bool allocates = fault->kind == FAULT_ALLOCATION || fault->kind == FAULT_NO_MEMORY;
    long places = step && allocates ? strtol(step, NULL, 10) : 1;
    FAULT_ASSERT(places > 0);
    /* Lasting want differs from a single failure only in the paths that report it. */
    fault->place += fault->kind == FAULT_NO_MEMORY ? 5 * places : places;
}

const char *fault_label(void) {
    static const char *const names[] = {"no fault",    "allocation",    "no memory",
                                        "system call", "killed worker", "signal"};
    static char label[64];
    if (!state)
        return names[FAULT_NONE];
    snprintf(label, sizeof label, "%s (%d) at %ld", names[state->fault.kind], state->fault.signal,
             state->fault.place);
    return label;
}

/* Thousands of runs fill ASan's quarantine, and each fork would have to map all of it. */
const char *__asan_default_options(void) {
    return "quarantine_size_mb=2";
}
