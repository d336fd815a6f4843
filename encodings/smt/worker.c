#include "encodings/smt/worker.h"

#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/error.h"

enum { STOP_POLL_MS = 10 };

void ttg_worker_quit(ttg_worker_exit why) {
    _exit((int)why);
}

/* Should a library call exit(), the parent's exit handlers and stdio buffers must not run twice. */
static void quit_at_exit(void) {
    ttg_worker_quit(TTG_WORKER_FAULT);
}

/* However the parent ends, its socket closes. (PR_SET_PDEATHSIG would also fire when only the
 * thread that forked ends.) */
static void *watch_parent(void *parent) {
    struct pollfd hangup = {.fd = ((ttg_worker *)parent)->socket};
    while (poll(&hangup, 1, -1) < 0)
        continue;
    _exit(0);
}

/* A copy of a pipe or of another worker's socket would keep its reader waiting. Standard error
 * stays, for the reports of sanitizers. */
static void close_inherited(int socket) {
    int last = socket > STDERR_FILENO ? socket : STDERR_FILENO;
    for (int descriptor = 0; descriptor < last; descriptor++)
        if (descriptor != socket && descriptor != STDERR_FILENO)
            close(descriptor);
    closefrom(last + 1);
}

static _Noreturn void run_child(int socket, ttg_service *serve, const void *context) {
    ttg_worker parent = {.socket = socket};
    pthread_t watcher;
    close_inherited(socket);
    signal(SIGABRT, SIG_DFL);
    ttg_worker_require(atexit(quit_at_exit) == 0 &&
                       pthread_create(&watcher, NULL, watch_parent, &parent) == 0);
    serve(&parent, context);
    _exit(0);
}

static ttg_status cannot_start(int cause, ttg_error **error) {
    return TTG_FAIL(error, TTG_FAILURE, "cannot start a process for Z3: %s", strerror(cause));
}

ttg_status ttg_worker_start(ttg_worker *worker, ttg_service *serve, const void *context,
                            ttg_error **error) {
    int ends[2];
    ttg_worker_end(worker);
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return cannot_start(errno, error);
    /* The child is born with every signal blocked, so it never runs a handler of the parent's. */
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    pid_t process = fork();
    if (process == 0) {
        close(ends[0]);
        run_child(ends[1], serve, context);
    }
    int cause = errno;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    close(ends[1]);
    if (process < 0) {
        close(ends[0]);
        return cannot_start(cause, error);
    }
    *worker = (ttg_worker){.process = process, .socket = ends[0]};
    return TTG_OK;
}

static void kill_child(ttg_worker *worker) {
    if (worker->process && !worker->ended)
        kill(worker->process, SIGKILL);
    worker->ended = true;
}

/* The child's wait status, or 0 where the program reaps its children itself. */
static int reap(ttg_worker *worker) {
    int status = 0;
    kill_child(worker);
    if (worker->process) {
        close(worker->socket);
        while (waitpid(worker->process, &status, 0) < 0 && errno == EINTR)
            continue;
    }
    *worker = (ttg_worker){.socket = -1, .ended = true};
    return status;
}

void ttg_worker_end(ttg_worker *worker) {
    reap(worker);
}

static ttg_status report_loss(ttg_worker *worker, ttg_error **error) {
    int status = reap(worker);
    if (WIFSIGNALED(status))
        return TTG_FAIL(error, TTG_FAILURE, "the Z3 process was ended by signal %d%s",
                        WTERMSIG(status),
                        WTERMSIG(status) == SIGKILL ? "; the system may be out of memory" : "");
    if (WEXITSTATUS(status) == TTG_WORKER_NO_MEMORY)
        return ttg_out_of_memory(error);
    return TTG_FAIL(error, TTG_FAILURE, "the Z3 process ended with an internal error");
}

static ttg_status transfer(ttg_worker *worker, short direction, char *bytes, size_t size,
                           const ttg_budget *budget, ttg_error **error) {
    while (size > 0) {
        if (budget && ttg_stopped(budget)) {
            /* Reaping can wait: a large process is slow to give up its memory. */
            kill_child(worker);
            return TTG_UNKNOWN;
        }
        ssize_t moved = direction == POLLIN
                            ? recv(worker->socket, bytes, size, MSG_DONTWAIT)
                            : send(worker->socket, bytes, size, MSG_DONTWAIT | MSG_NOSIGNAL);
        if (moved > 0) {
            bytes += moved;
            size -= (size_t)moved;
        } else if (moved < 0 && (errno == EAGAIN || errno == EINTR)) {
            struct pollfd ready = {.fd = worker->socket, .events = direction};
            poll(&ready, 1, budget ? STOP_POLL_MS : -1);
        } else {
            return report_loss(worker, error);
        }
    }
    return TTG_OK;
}

ttg_status ttg_worker_send(ttg_worker *worker, const void *bytes, size_t size,
                           const ttg_budget *budget, ttg_error **error) {
    return transfer(worker, POLLOUT, (char *)bytes, size, budget, error);
}

ttg_status ttg_worker_receive(ttg_worker *worker, void *bytes, size_t size,
                              const ttg_budget *budget, ttg_error **error) {
    return transfer(worker, POLLIN, bytes, size, budget, error);
}
