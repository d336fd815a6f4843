#include "audit/process.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "base/arith.h"
#include "base/error.h"
#include "base/memory.h"

#define MOST_READS_AFTER_THE_END 256

static ttg_status fail(const char *action, ttg_error **error) {
    return TTG_FAIL(error, TTG_FAILURE, "cannot %s: %s", action, strerror(errno));
}

ttg_status ttg_supervisor_open(ttg_supervisor *supervisor, ttg_error **error) {
    static const int fatal[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};
    sigset_t endings, children;
    sigemptyset(&endings);
    for (int s = 0; s < TTG_COUNT(fatal); s++) {
        struct sigaction action;
        if (sigaction(fatal[s], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
            sigaddset(&endings, fatal[s]);
    }
    sigemptyset(&children);
    sigaddset(&children, SIGCHLD);
    /* An inherited SIG_IGN would discard exit codes. As a subreaper, this process can wait for the
     * validator's orphans too. */
    sigaction(SIGCHLD, &(struct sigaction){.sa_handler = SIG_DFL}, &supervisor->on_child);
    prctl(PR_GET_CHILD_SUBREAPER, &supervisor->was_subreaper);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    sigprocmask(SIG_BLOCK, &endings, &supervisor->mask);
    sigprocmask(SIG_BLOCK, &children, NULL);
    supervisor->endings = signalfd(-1, &endings, SFD_CLOEXEC);
    supervisor->children = signalfd(-1, &children, SFD_CLOEXEC | SFD_NONBLOCK);
    return supervisor->endings < 0 || supervisor->children < 0 ? fail("watch signals", error)
                                                               : TTG_OK;
}

void ttg_supervisor_close(ttg_supervisor *supervisor) {
    close(supervisor->endings);
    close(supervisor->children);
    prctl(PR_SET_CHILD_SUBREAPER, supervisor->was_subreaper);
    sigaction(SIGCHLD, &supervisor->on_child, NULL);
    sigprocmask(SIG_SETMASK, &supervisor->mask, NULL);
}

/* In a process group of its own, with no input and both outputs to `output`. Returns an errno
 * value. */
static int spawn(const ttg_supervisor *supervisor, char *const *words, int output, pid_t *child) {
    posix_spawn_file_actions_t files;
    posix_spawnattr_t attributes;
    sigset_t defaults;
    sigemptyset(&defaults);
    sigaddset(&defaults, SIGPIPE);
    sigaddset(&defaults, SIGXFSZ);
    posix_spawn_file_actions_init(&files);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &supervisor->mask);
    posix_spawnattr_setsigdefault(&attributes, &defaults);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK |
                                              POSIX_SPAWN_SETSIGDEF);
    bool ready = !posix_spawn_file_actions_adddup2(&files, output, STDOUT_FILENO) &&
                 !posix_spawn_file_actions_adddup2(&files, output, STDERR_FILENO) &&
                 !posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    int code = ready ? posix_spawnp(child, words[0], &files, &attributes, words, environ) : ENOMEM;
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    return code;
}

/* Keeps the end of the output. Gives what read() does. */
static ssize_t read_output(int pipe, ttg_reply *reply) {
    char bytes[16384];
    size_t kept = strlen(reply->output), room = sizeof reply->output - 1;
    memcpy(bytes, reply->output, kept);
    ssize_t count = read(pipe, bytes + kept, sizeof bytes - kept);
    size_t length = kept + (size_t)ttg_max(count, 0), start = length > room ? length - room : 0;
    for (size_t i = start; i < length; i++)
        reply->output[i - start] = (char)(bytes[i] ? bytes[i] : ' ');
    reply->output[length - start] = '\0';
    return count;
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

/* Leaves the child a zombie, so that the number of its group is not reused before the kill. */
static bool has_ended(const ttg_supervisor *supervisor, pid_t child) {
    struct signalfd_siginfo notice;
    while (read(supervisor->children, &notice, sizeof notice) > 0)
        continue;
    siginfo_t state = {0};
    return waitid(P_PID, (id_t)child, &state, WEXITED | WNOHANG | WNOWAIT) != 0 ||
           state.si_pid != 0;
}

typedef enum { ENDED, TIMED_OUT, INTERRUPTED } ending;

static ending await(const ttg_supervisor *supervisor, pid_t child, int pipe, double deadline,
                    ttg_reply *reply) {
    struct pollfd watched[] = {{.fd = supervisor->endings, .events = POLLIN},
                               {.fd = pipe, .events = POLLIN},
                               {.fd = supervisor->children, .events = POLLIN}};
    for (;;) {
        double left = deadline - now();
        poll(watched, TTG_COUNT(watched), (int)ceil(1000 * fmin(fmax(left, 0), 60)));
        if (watched[0].revents)
            return INTERRUPTED;
        if (watched[1].revents && read_output(pipe, reply) == 0)
            watched[1].fd = -1;
        if (has_ended(supervisor, child))
            return ENDED;
        if (left <= 0)
            return TIMED_OUT;
    }
}

static int end_group(pid_t child) {
    int status = 0;
    kill(-child, SIGKILL);
    kill(child, SIGKILL); /* in case it has left its group */
    waitpid(child, &status, 0);
    while (waitpid(-child, NULL, 0) > 0)
        continue;
    return status;
}

static void describe(int status, ttg_reply *reply) {
    int code = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
    ttg_reply_set_code(reply, code);
    if (code >= 0)
        snprintf(reply->ending, sizeof reply->ending, "exit %d", code);
    else
        snprintf(reply->ending, sizeof reply->ending, "signal %d, %s", WTERMSIG(status),
                 strsignal(WTERMSIG(status)));
}

static ttg_status supervise(const ttg_supervisor *supervisor, pid_t child, int pipe, double timeout,
                            ttg_reply *reply, ttg_error **error) {
    double start = now();
    fcntl(pipe, F_SETFL, O_NONBLOCK);
    ending how = await(supervisor, child, pipe, start + timeout, reply);
    reply->seconds = now() - start;
    describe(end_group(child), reply);
    for (int reads = 0; reads < MOST_READS_AFTER_THE_END && read_output(pipe, reply) > 0; reads++)
        continue;
    if (how == TIMED_OUT) {
        reply->answer = TTG_HANGS;
        snprintf(reply->ending, sizeof reply->ending, "no answer within %g s", timeout);
    }
    return how == INTERRUPTED ? TTG_FAIL(error, TTG_UNKNOWN, "interrupted") : TTG_OK;
}

ttg_status ttg_process_run(const ttg_supervisor *supervisor, char *const *words, double timeout,
                           ttg_reply *reply, ttg_error **error) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return fail("make a pipe", error);
    pid_t child = 0;
    int code = spawn(supervisor, words, ends[1], &child);
    close(ends[1]);
    ttg_status status;
    if (code == 0)
        status = supervise(supervisor, child, ends[0], timeout, reply, error);
    else if (code == ENOMEM || code == EAGAIN)
        status = TTG_FAIL(error, TTG_FAILURE, "cannot start %s: %s", words[0], strerror(code));
    else
        status = TTG_FAIL(error, TTG_BAD_INPUT,
                          "--run: cannot start %s: %s; name an executable on the PATH, or give its "
                          "path (no shell is involved)",
                          words[0], strerror(code));
    close(ends[0]);
    return status;
}
