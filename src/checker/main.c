/* ttgap-check: the command line, the files and the verdict. */
#include <errno.h>
#include <getopt.h>
#include <jansson.h>
#include <sha2.h>
#include <signal.h>
#include <sys/time.h>
#include <unistd.h>

#include "run.h"

#define VERSION "ttgap-check " TTG_VERSION "\n"
#define USAGE "Usage: ttgap-check PROBLEM CERTIFICATE [options]\n"

static const char help[] = USAGE
    "\nConfirms, without trusting the solver, that the certificate's schedule is valid and that\n"
    "its lower bounds hold, or that the problem has no schedule.\n\n"
    "  --original SCHEDULE  the schedule that pinned messages when the problem was solved\n"
    "  --schedule FILE      also confirm that this is the certified schedule, and its claims\n"
    "  --time-limit SECONDS give up after so long, with exit status 3\n"
    "  --json               print the verdict as JSON\n"
    "  --help, --version    print this text, or the version\n\nExamples:\n"
    "  ttgap solve network.json -o schedule.json --certificate network.cert\n"
    "  ttgap-check network.json network.cert --schedule schedule.json\n"
    "  ttgap-check grown.json grown.cert --original schedule.json --json\n\n"
    "Exit status: 0 accepted, 1 rejected, 2 bad usage or an unreadable file, 3 a limit of the\n"
    "checker was reached, 4 a system failure. Only 0 confirms anything.\n";

/* Reads a file or a pipe, up to one byte over the limit. Returns errno. */
static int load(chk_file *file, size_t most) {
    FILE *stream = fopen(file->name, "rb");
    int error = stream ? 0 : errno;
    while (stream && !error && !feof(stream) && file->size <= most) {
        size_t room = MIN(2 * file->size + 65536, most + 1);
        char *bytes = realloc((void *)file->bytes, room);
        file->bytes = bytes ? bytes : file->bytes;
        file->size += bytes ? fread(bytes + file->size, 1, room - file->size, stream) : 0;
        error = !bytes ? ENOMEM : ferror(stream) ? errno : 0;
    }
    return stream && fclose(stream) != 0 ? errno : error;
}

static const char *const roles[FILES] = {"problem", "certificate", "original", "schedule"};
static char hex[FILES][65], *file_sha256[FILES]; /* of the bytes; NULL for a file not read */
static bool as_json;

static void check_files(chk_run *run, chk_file *files) {
    for (int i = 0; i < FILES; i++) {
        size_t most = i == CERTIFICATE_FILE ? CHK_MAX_CERTIFICATE_BYTES : CHK_MAX_FILE_BYTES;
        int error = files[i].name ? load(&files[i], most) : 0;
        if (error) {
            snprintf(run->verdict->reason, 1000, "%s: %s", files[i].name, strerror(error));
            run->status = error == ENOMEM ? CHK_FAILURE : CHK_BAD_INPUT;
            return;
        }
        if (files[i].name && files[i].size <= most)
            file_sha256[i] = SHA256Data(files[i].bytes, files[i].size, hex[i]);
    }
    chk_confirm(run, files);
}

static void time_out(int signal) {
    const char *words = as_json
                            ? "{\"accepted\": false, \"reason\": \"the time limit was reached\"}\n"
                            : "ttgap-check: the time limit was reached; nothing is confirmed\n";
    bool said = signal && write(as_json ? STDOUT_FILENO : STDERR_FILENO, words, strlen(words)) > 0;
    _exit(said ? CHK_LIMIT : CHK_FAILURE);
}

/* Returns whether this is a positive number of seconds. */
static bool set_time_limit(const char *digits) {
    char *end;
    double seconds = strtod(digits ? digits : "", &end);
    int64_t us = seconds > 0 ? 1 + (int64_t)(MIN(seconds, 1e8) * 1e6) : 0;
    struct itimerval timer = {.it_value = {us / 1000000, us % 1000000}};
    signal(SIGALRM, time_out);
    return !*end && us && setitimer(ITIMER_REAL, &timer, NULL) == 0;
}

/* Names come from files: they must not steer a terminal, or break the UTF-8 of the output. */
static char *printable(char *line) {
    for (char *c = line; *c;) {
        size_t size = chk_character((text){c, strnlen(c, 4)});
        if (size == 0 || (uint8_t)*c < ' ' || *c == 0x7f || (*c == '\xc2' && (uint8_t)c[1] < 0xa0))
            *c = '?', size = 1;
        c += size;
    }
    return line;
}

static void print_words(const chk_verdict *v, const chk_drop *drops) {
    static const char *const rivals[] = {"any routes", "these routes", "these routes and cycles"};
    static const char *const standing[] = {"optimal", "the shortest with these routes",
                                           "the shortest with these routes and cycles",
                                           "not proved shortest"};
    if (v->feasible)
        printf("Accepted: the schedule is valid, with makespan %" PRId64 " ns and gap %" PRId64
               " ns.\nIt is %s (scope %s).\n",
               v->makespan_ns, v->cycle_ns - v->makespan_ns, standing[v->proved],
               chk_scope_names[v->proved]);
    else
        puts("Accepted: the problem is infeasible (scope global: any routes, cycles and offsets).");
    for (int s = 0; v->feasible && s < CHK_NO_SCOPE; s++)
        printf("  %-23s  no makespan is below %" PRId64 " ns with %s\n", chk_scope_names[s],
               v->lower_bound_ns[s], rivals[s]);
    printf("The integration cycle of %" PRId64 " ns, given routes and pins are taken as fixed.\n",
           v->cycle_ns);
    for (int64_t i = 0; i < v->dropped_pins; i++) {
        char line[512];
        snprintf(line, sizeof line,
                 drops[i].from.start
                     ? "Dropped the pin of " NAME " from " NAME " to " NAME ", copy %" PRId64 "."
                     : "Dropped all pins of " NAME ": the problem has no such message.",
                 SHOW(drops[i].message), SHOW(drops[i].from), SHOW(drops[i].to), drops[i].copy);
        puts(printable(line));
    }
    printf("Inferences checked: %" PRId64 ". Cases: %" PRId64 ".\n"
           "SHA-256 of the file's bytes, as sha256sum gives it:\n",
           v->inferences, v->cases);
    for (int i = 0; i < FILES; i++)
        if (file_sha256[i])
            printf("  %-11s  %s\n", roles[i], file_sha256[i]);
    printf("Digest of the meaning, in any spelling:\n  problem      %s\n", v->problem_sha256);
    if (*v->original_sha256)
        printf("  original     %s\n", v->original_sha256);
}

/* Like all that json_pack makes, it is NULL if memory ran out. */
static json_t *drops_to_json(const chk_drop *d, int64_t count) {
    json_t *list = json_array();
    for (; count > 0; count--, d++)
        if (json_array_append_new(list, json_pack(d->from.start ? "{ss% ss% ss% sI}" : "{ss%}",
                                                  "message", d->message.start, d->message.size,
                                                  "from", d->from.start, d->from.size, "to",
                                                  d->to.start, d->to.size, "copy", d->copy)))
            return json_decref(list), NULL;
    return list;
}

static json_t *to_json(chk_status status, const chk_verdict *v, const chk_drop *drops) {
    const char *const *scopes = chk_scope_names;
    const int64_t *b = v->lower_bound_ns;
    json_t *files = json_pack("{ss* ss* ss* ss*}", roles[0], file_sha256[0], roles[1],
                              file_sha256[1], roles[2], file_sha256[2], roles[3], file_sha256[3]);
    if (status != CHK_ACCEPTED)
        return json_pack("{sb ss so}", "accepted", false, "reason", v->reason, "sha256", files);
    return json_pack("{sb sb ss so so so sI sI sI ss ss? so so}", "accepted", true, "feasible",
                     v->feasible, "proved", scopes[v->proved], "lower_bound_ns",
                     json_pack(v->feasible ? "{sI sI sI}" : "n", scopes[0], b[0], scopes[1], b[1],
                               scopes[2], b[2]),
                     "makespan_ns", json_pack(v->feasible ? "I" : "n", v->makespan_ns), "gap_ns",
                     json_pack(v->feasible ? "I" : "n", v->cycle_ns - v->makespan_ns),
                     "integration_cycle_ns", v->cycle_ns, "inferences", v->inferences, "cases",
                     v->cases, "problem_sha256", v->problem_sha256, "original_sha256",
                     *v->original_sha256 ? v->original_sha256 : NULL, "sha256", files,
                     "dropped_pins", drops_to_json(drops, v->dropped_pins));
}

static int finish(bool printed, chk_status status) {
    if (printed && fflush(stdout) == 0 && !ferror(stdout))
        return (int)status;
    perror("ttgap-check: cannot write the output");
    return CHK_FAILURE;
}

static int report(chk_file *files) {
    chk_verdict verdict = {0};
    chk_run run = {.verdict = &verdict};
    check_files(&run, files);
    signal(SIGALRM, SIG_IGN);
    chk_status status = run.status;
    printable(verdict.reason);
    if (status > CHK_REJECTED)
        fprintf(stderr, "ttgap-check: %s\n", verdict.reason);
    else if (!as_json && status == CHK_REJECTED)
        printf("Rejected: %s.\nNothing is confirmed, in any scope.\n", verdict.reason);
    else if (!as_json)
        print_words(&verdict, run.drops);
    json_t *json = as_json ? to_json(status, &verdict, run.drops) : NULL;
    bool printed = !as_json || (json_dumpf(json, stdout, JSON_INDENT(2)) == 0 && puts("") >= 0);
    json_decref(json);
    chk_release(&run);
    for (int i = 0; i < FILES; i++)
        free((void *)files[i].bytes);
    return finish(printed, status);
}

static const struct option options[] = {
    {"original", 1, 0, 'o'},
    {"schedule", 1, 0, 's'},
    {"time-limit", 1, 0, 't'},
    {"json", 0, 0, 'j'},
    {"help", 0, 0, 'h'},
    {"version", 0, 0, 'v'},
    {0, 0, 0, 0},
};

int main(int count, char **words) {
    chk_file files[FILES] = {{0}};
    int option;
    signal(SIGPIPE, SIG_IGN);
    while ((option = getopt_long(count, words, "h", options, NULL)) != -1)
        if (option == 'j')
            as_json = true;
        else if (option == 'o' && !files[ORIGINAL_FILE].name)
            files[ORIGINAL_FILE].name = optarg;
        else if (option == 's' && !files[SCHEDULE_FILE].name)
            files[SCHEDULE_FILE].name = optarg;
        else if (option != 't' || !set_time_limit(optarg))
            break;
    if (option == 'h' || option == 'v')
        return finish(fputs(option == 'h' ? help : VERSION, stdout) >= 0, 0);
    if (option == -1 && count - optind == 2) {
        files[PROBLEM_FILE].name = words[optind];
        files[CERTIFICATE_FILE].name = words[optind + 1];
        return report(files);
    }
    fputs(USAGE "Try ttgap-check --help.\n", stderr);
    return CHK_BAD_INPUT;
}
