/* Starts the worker's program. This file holds that program's image, so it is compiled after it,
 * and apart from the rest of the library (worker.cmake). */
#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/error.h"
#include "encodings/smt/worker.h"

#ifndef MFD_EXEC
#define MFD_EXEC 0x10U /* Linux 6.3 and later may ask for it; earlier ones refuse it */
#endif

__asm__(".pushsection .rodata\n"
        ".globl ttg_worker_image, ttg_worker_image_end\n"
        ".hidden ttg_worker_image, ttg_worker_image_end\n"
        "ttg_worker_image: .incbin \"" TTG_WORKER_PROGRAM "\"\n"
        "ttg_worker_image_end:\n"
        ".popsection");
__attribute__((visibility("hidden"))) extern const char ttg_worker_image[], ttg_worker_image_end[];

static char name[] = "ttgap-z3";

/* These functions give 0 or an error number. */

static int write_image(int file) {
    size_t size = (uintptr_t)ttg_worker_image_end - (uintptr_t)ttg_worker_image;
    struct rlimit limit;
    if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur < size)
        return EFBIG; /* writing would raise SIGXFSZ in the host */
    for (size_t done = 0; done < size;) {
        ssize_t written = write(file, ttg_worker_image + done, size - done);
        if (written < 0 && errno != EINTR)
            return errno;
        done += written > 0 ? (size_t)written : 0;
    }
    return 0;
}

/* The socket becomes the child's standard input. The child is born with every signal blocked. */
static int spawn_file(int file, int socket, ttg_worker *worker) {
    char path[32], memory[16];
    snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    snprintf(memory, sizeof memory, "%d", worker->memory_mib);
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    sigset_t all;
    sigfillset(&all);
    posix_spawn_file_actions_init(&actions);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &all);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
    int cause = posix_spawn_file_actions_adddup2(&actions, socket, STDIN_FILENO);
    if (!cause)
        cause = posix_spawn(&worker->process, path, &actions, &attributes,
                            (char *[]){name, memory, NULL}, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return cause;
}

static int spawn_image(int socket, ttg_worker *worker) {
    int file = memfd_create(name, MFD_CLOEXEC | MFD_EXEC);
    if (file < 0 && errno == EINVAL)
        file = memfd_create(name, MFD_CLOEXEC);
    if (file < 0)
        return errno;
    int cause = write_image(file);
    if (!cause)
        cause = spawn_file(file, socket, worker);
    close(file);
    return cause;
}

static int connect_child(ttg_worker *worker) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return errno;
    int cause = spawn_image(ends[1], worker);
    close(ends[1]);
    if (cause)
        close(ends[0]);
    worker->socket = ends[0];
    return cause;
}

ttg_status ttg_worker_start(ttg_worker *worker, int memory_mib, ttg_error **error) {
    ttg_worker started = {.memory_mib = memory_mib};
    ttg_worker_end(worker);
    int cause = connect_child(&started);
    if (cause)
        return TTG_FAIL(error, TTG_FAILURE, "cannot start a process for Z3: %s", strerror(cause));
    *worker = started;
    return TTG_OK;
}
