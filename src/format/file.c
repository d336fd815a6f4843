#include "format/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "model/limits.h"

enum { MAX_SYMLINKS = 40, MAX_ATTEMPTS = 1000 };

/* A wrong path is the user's to correct; a full disk or a closed pipe is the system's failure. */
static ttg_status fail(const char *action, const char *path, int code, ttg_error **error) {
    static const int wrong_path[] = {ENOENT, EACCES, EPERM, EISDIR,      ENOTDIR,
                                     EROFS,  ELOOP,  ENXIO, ENAMETOOLONG};
    char buffer[128];
    const char *cause = strerror_r(code, buffer, sizeof buffer);
    for (size_t i = 0; i < sizeof wrong_path / sizeof *wrong_path; i++)
        if (code == wrong_path[i])
            return TTG_FAIL(error, TTG_BAD_INPUT,
                            "%s: cannot %s it: %s; check the path and its permissions", path,
                            action, cause);
    return TTG_FAIL(error, TTG_FAILURE, "%s: cannot %s it: %s", path, action, cause);
}

/* Stops one byte past the limit. Returns an errno value. */
static int read_all(int file, size_t capacity, char **bytes, size_t *size) {
    for (;; capacity *= 2) {
        if (capacity > TTG_MAX_FILE_BYTES)
            capacity = TTG_MAX_FILE_BYTES + 1;
        char *larger = realloc(*bytes, capacity + 1);
        if (!larger)
            return ENOMEM;
        *bytes = larger;
        while (*size < capacity) {
            ssize_t count = read(file, larger + *size, capacity - *size);
            if (count < 0 && errno != EINTR)
                return errno;
            if (count == 0) {
                larger[*size] = '\0';
                return 0;
            }
            *size += count < 0 ? 0 : (size_t)count;
        }
        if (*size > TTG_MAX_FILE_BYTES)
            return EFBIG;
    }
}

ttg_status ttg_file_read(const char *path, char **bytes, size_t *size, ttg_error **error) {
    *bytes = NULL;
    *size = 0;
    int file = strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return fail("read", path, errno, error);
    struct stat facts;
    size_t expected = fstat(file, &facts) == 0 && facts.st_size > 0 ? (size_t)facts.st_size : 65536;
    int code = expected > TTG_MAX_FILE_BYTES ? EFBIG : read_all(file, expected + 1, bytes, size);
    close(file);
    if (code == 0)
        return TTG_OK;
    free(*bytes);
    *bytes = NULL;
    if (code == EFBIG)
        return TTG_FAIL(error, TTG_BAD_INPUT, "%s: the file is larger than the limit of %d MiB",
                        path, TTG_MAX_FILE_BYTES >> 20);
    return fail("read", path, code, error);
}

static bool is_one_file(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

bool ttg_file_is_stdout(const char *path) {
    struct stat named, output;
    return strcmp(path, "-") == 0 ||
           (strcmp(path, "/dev/null") != 0 && stat(path, &named) == 0 &&
            fstat(STDOUT_FILENO, &output) == 0 && is_one_file(&named, &output));
}

bool ttg_file_is_same(const char *path, const char *other) {
    struct stat a, b;
    return stat(path, &a) == 0 && stat(other, &b) == 0 && S_ISREG(a.st_mode) && is_one_file(&a, &b);
}

/* A file being written beside the one that it will replace. */
typedef struct {
    char target[PATH_MAX], temporary[PATH_MAX + 64];
    FILE *stream;
} replacement;

/* Puts off the signals that ask a program to end, while it has a temporary file. Returns the mask
 * to go back to. */
static sigset_t defer_signals(void) {
    static const int endings[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    sigset_t deferred, before;
    sigemptyset(&deferred);
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++)
        sigaddset(&deferred, endings[i]);
    pthread_sigmask(SIG_BLOCK, &deferred, &before);
    return before;
}

static int folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash + 1 - path) : 0;
}

/* Follows symbolic links, even dangling ones, so that the link stays a link. */
static int resolve(const char *path, char target[PATH_MAX]) {
    if (snprintf(target, PATH_MAX, "%s", path) >= PATH_MAX)
        return ENAMETOOLONG;
    for (int depth = 0; depth < MAX_SYMLINKS; depth++) {
        char next[PATH_MAX];
        ssize_t length = readlink(target, next, sizeof next);
        if (length <= 0)
            return target[folder_length(target)] ? 0 : *target ? EISDIR : ENOENT;
        int kept = next[0] == '/' ? 0 : folder_length(target);
        if (kept + length >= PATH_MAX)
            return ENAMETOOLONG;
        memcpy(target + kept, next, (size_t)length);
        target[kept + length] = '\0';
    }
    return ELOOP;
}

static int create_temporary(replacement *file) {
    int descriptor = -1;
    errno = EEXIST;
    for (int attempt = 0; descriptor < 0 && errno == EEXIST && attempt < MAX_ATTEMPTS; attempt++) {
        snprintf(file->temporary, sizeof file->temporary, "%.*s.ttgap-%ld-%d.tmp",
                 folder_length(file->target), file->target, (long)getpid(), attempt);
        descriptor = open(file->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    }
    return descriptor;
}

/* Returns an errno value. */
static int begin_replacement(const char *path, replacement *file) {
    int code = resolve(path, file->target);
    if (code)
        return code;
    struct stat old;
    bool exists = stat(file->target, &old) == 0;
    if (exists ? access(file->target, W_OK) != 0 : errno != ENOENT)
        return errno;
    int descriptor = create_temporary(file);
    if (descriptor < 0)
        return errno;
    if (exists)
        fchmod(descriptor, old.st_mode & 0777); /* some file systems have no modes */
    file->stream = fdopen(descriptor, "w");
    if (file->stream)
        return 0;
    code = errno;
    close(descriptor);
    unlink(file->temporary);
    return code;
}

static ttg_status print_and_flush(FILE *stream, const char *name, ttg_printer *print,
                                  const void *context, ttg_error **error) {
    errno = 0;
    ttg_status status = print(stream, context, error);
    if (status == TTG_OK && (fflush(stream) != 0 || ferror(stream)))
        return fail("write", name, errno ? errno : EIO, error);
    return status;
}

/* A new name survives a power cut only once its folder is synced. A folder that may not be read
 * cannot be, and some file systems do not offer it. */
static ttg_status publish(const replacement *file, const char *path, ttg_error **error) {
    char name[PATH_MAX + 1];
    snprintf(name, sizeof name, "%.*s.", folder_length(file->target), file->target);
    int folder = open(name, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    ttg_status status = TTG_OK;
    if ((folder < 0 && errno != EACCES) || rename(file->temporary, file->target) != 0)
        status = fail("write", path, errno, error);
    else if (folder >= 0 && fsync(folder) != 0 && errno != EINVAL)
        status = fail("sync the folder after writing", path, errno, error);
    if (folder >= 0)
        close(folder);
    return status;
}

static ttg_status replace(const char *path, ttg_printer *print, const void *context,
                          ttg_error **error) {
    replacement file = {.stream = NULL};
    int code = begin_replacement(path, &file);
    if (!file.stream)
        return fail("write", path, code, error);
    ttg_status status = print_and_flush(file.stream, path, print, context, error);
    if (status == TTG_OK && fsync(fileno(file.stream)) != 0 && errno != EINVAL)
        status = fail("write", path, errno, error);
    if (fclose(file.stream) != 0 && status == TTG_OK)
        status = fail("write", path, errno, error);
    if (status == TTG_OK)
        status = publish(&file, path, error);
    if (status != TTG_OK)
        unlink(file.temporary);
    return status;
}

/* A device or a pipe is written to, never replaced. */
static bool is_special(const char *path) {
    struct stat facts;
    return stat(path, &facts) == 0 && !S_ISREG(facts.st_mode);
}

ttg_status ttg_file_print(const char *path, ttg_printer *print, const void *context,
                          ttg_error **error) {
    if (ttg_file_is_stdout(path))
        return print_and_flush(stdout, "standard output", print, context, error);
    if (!is_special(path)) {
        sigset_t before = defer_signals();
        ttg_status status = replace(path, print, context, error);
        pthread_sigmask(SIG_SETMASK, &before, NULL);
        return status;
    }
    FILE *stream = fopen(path, "we");
    if (!stream)
        return fail("write", path, errno, error);
    ttg_status status = print_and_flush(stream, path, print, context, error);
    if (fclose(stream) != 0 && status == TTG_OK)
        status = fail("write", path, errno, error);
    return status;
}

ttg_status ttg_memory_print(ttg_printer *print, const void *context, char **text, size_t *size,
                            ttg_error **error) {
    size_t length;
    *text = NULL;
    FILE *stream = open_memstream(text, &length);
    if (!stream)
        return ttg_out_of_memory(error);
    ttg_status status = print(stream, context, error);
    bool lost = ferror(stream);
    if ((fclose(stream) != 0 || lost || !*text) && status == TTG_OK)
        status = ttg_out_of_memory(error);
    if (status != TTG_OK) {
        free(*text);
        *text = NULL;
    } else if (size) {
        *size = length;
    }
    return status;
}

typedef struct {
    const void *bytes;
    size_t size;
} span;

static ttg_status print_span(FILE *stream, const void *context, ttg_error **error) {
    (void)error;
    const span *content = context;
    if (content->size > 0)
        fwrite(content->bytes, 1, content->size, stream);
    return TTG_OK;
}

ttg_status ttg_file_write(const char *path, const void *bytes, size_t size, ttg_error **error) {
    return ttg_file_print(path, print_span, &(span){bytes, size}, error);
}

ttg_status ttg_file_check_writable(const char *path, ttg_error **error) {
    struct stat facts;
    if (ttg_file_is_stdout(path))
        return TTG_OK;
    if (stat(path, &facts) == 0 && S_ISDIR(facts.st_mode))
        return fail("write", path, EISDIR, error);
    if (is_special(path))
        return access(path, W_OK) == 0 ? TTG_OK : fail("write", path, errno, error);
    replacement file = {.stream = NULL};
    sigset_t before = defer_signals();
    int code = begin_replacement(path, &file);
    if (file.stream) {
        fclose(file.stream);
        unlink(file.temporary);
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return code ? fail("write", path, code, error) : TTG_OK;
}
