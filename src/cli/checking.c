#include "cli/checking.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define CHECKER "ttgap-check"

static const char *find_checker(char path[PATH_MAX]) {
    ssize_t length = readlink("/proc/self/exe", path, PATH_MAX - sizeof CHECKER);
    char *slash = length > 0 ? memrchr(path, '/', (size_t)length) : NULL;
    if (slash)
        memcpy(slash + 1, CHECKER, sizeof CHECKER);
    return slash && access(path, X_OK) == 0 ? path : CHECKER;
}

/* Returns errno. */
static int start(const char *const *words, int output, pid_t *child) {
    char path[PATH_MAX];
    posix_spawn_file_actions_t files;
    int cause = posix_spawn_file_actions_init(&files);
    if (cause)
        return cause;
    cause = posix_spawn_file_actions_adddup2(&files, output, STDOUT_FILENO);
    if (!cause)
        cause =
            posix_spawnp(child, find_checker(path), &files, NULL, (char *const *)words, environ);
    posix_spawn_file_actions_destroy(&files);
    return cause;
}

/* Closes the descriptor. JSON holds no NUL, so reading up to one reads it all. */
static bool read_output(int input, char **text) {
    FILE *stream = fdopen(input, "r");
    size_t room = 0;
    bool got = stream && getdelim(text, &room, '\0', stream) > 0;
    if (stream)
        fclose(stream);
    else
        close(input);
    return got;
}

/* The checker's exit codes are ttgap's, and it has given its reason on standard error. */
static ttg_status finish(pid_t child, bool answered, ttg_error **error) {
    int outcome = 0;
    pid_t ended;
    while ((ended = waitpid(child, &outcome, 0)) < 0 && errno == EINTR)
        continue;
    int code = ended == child && WIFEXITED(outcome) ? WEXITSTATUS(outcome) : TTG_FAILURE;
    if (code <= TTG_NO && answered)
        return TTG_OK;
    ttg_status status =
        code == TTG_BAD_INPUT || code == TTG_UNKNOWN ? (ttg_status)code : TTG_FAILURE;
    return CLI_FAIL(error, status,
                    CHECKER " gave no verdict, so no page is written; mend what it reports, or "
                            "leave out --certificate");
}

ttg_status cli_run_checker(const char *problem, const char *certificate, const char *schedule,
                           const char *original, char **verdict, ttg_error **error) {
    const char *with_pins[] = {CHECKER,  "--json", "--schedule", schedule,    "--original",
                               original, "--",     problem,      certificate, NULL};
    const char *without[] = {CHECKER, "--json", "--schedule", schedule,
                             "--",    problem,  certificate,  NULL};
    int ends[2];
    pid_t child;
    *verdict = NULL;
    if (pipe2(ends, O_CLOEXEC) != 0)
        return CLI_FAIL(error, TTG_FAILURE, "cannot make a pipe: %s", strerror(errno));
    int cause = start(original ? with_pins : without, ends[1], &child);
    close(ends[1]);
    bool answered = read_output(ends[0], verdict);
    if (cause)
        return CLI_FAIL(error, TTG_FAILURE,
                        "cannot run " CHECKER ": %s; install it beside ttgap or on the PATH",
                        strerror(cause));
    return finish(child, answered, error);
}
