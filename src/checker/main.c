/* ttgap-check: the command line, the files and the verdict. */
#include <errno.h>
#include <getopt.h>
#include <jansson.h>
#include <signal.h>

#include "run.h"

#define USAGE                                                                                      \
    "Usage: ttgap-check PROBLEM CERTIFICATE [--original SCHEDULE] [--schedule FILE] [--json]\n"

static const char help[] = USAGE
    "\nConfirms, without trusting the solver, that the certificate's schedule is valid and that\n"
    "its lower bounds hold, or that the problem has no schedule.\n\n"
    "  --original SCHEDULE  the schedule that pinned messages when the problem was solved\n"
    "  --schedule FILE      also confirm that this is the schedule in the certificate\n"
    "  --json               print the verdict as JSON\n"
    "  --help, --version    print this text, or the version\n\nExamples:\n"
    "  ttgap solve network.json -o schedule.json --certificate network.cert\n"
    "  ttgap-check network.json network.cert --schedule schedule.json\n"
    "  ttgap-check grown.json grown.cert --original schedule.json --json\n\n"
    "Exit status: 0 accepted, 1 rejected, 2 bad usage or an unreadable file, 3 a limit of the\n"
    "checker was reached, 4 a system failure. Only 0 confirms anything.\n";

/* Reads a file or a pipe, up to one byte over the limit. Returns errno. */
static int load(chk_file *file) {
    FILE *stream = fopen(file->name, "rb");
    int error = stream ? 0 : errno;
    while (stream && !error && !feof(stream) && file->size <= CHK_MAX_FILE_BYTES) {
        size_t room = MIN(2 * file->size + 65536, CHK_MAX_FILE_BYTES + 1);
        char *bytes = realloc((void *)file->bytes, room);
        file->bytes = bytes ? bytes : file->bytes;
        file->size += bytes ? fread(bytes + file->size, 1, room - file->size, stream) : 0;
        error = !bytes ? ENOMEM : ferror(stream) ? errno : 0;
    }
    return stream && fclose(stream) != 0 ? errno : error;
}

/* The last two files may have no name. */
enum { PROBLEM, CERTIFICATE, ORIGINAL, SCHEDULE, FILES };

static chk_status check_files(chk_file *files, chk_verdict *v) {
    int error = 0;
    for (int i = 0; i < FILES && !error; i++)
        if (files[i].name && (error = load(&files[i])) != 0)
            snprintf(v->reason, sizeof v->reason, "%s: %s", files[i].name, strerror(error));
    chk_status status = error == ENOMEM ? CHK_FAILURE : CHK_BAD_INPUT;
    const chk_file *original = files[ORIGINAL].name ? &files[ORIGINAL] : NULL;
    if (!error)
        status = chk_check(&files[PROBLEM], original, &files[CERTIFICATE], v);
    if (status == CHK_ACCEPTED && files[SCHEDULE].name)
        status = chk_compare(&files[SCHEDULE], v);
    for (int i = 0; i < FILES; i++)
        free((void *)files[i].bytes);
    return status;
}

/* Names come from files: they must not steer a terminal, or break the UTF-8 of the output. */
static void make_printable(char *reason) {
    json_t *valid = json_string(reason);
    for (unsigned char *c = (unsigned char *)reason; *c; c++) {
        if (c[0] == 0xc2 && c[1] >= 0x80 && c[1] < 0xa0)
            c[0] = c[1] = '?';
        if (*c < ' ' || *c == 0x7f || (*c > 0x7f && !valid))
            *c = '?';
    }
    json_decref(valid);
}

static void print_words(const chk_verdict *v) {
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
    printf("The integration cycle of %" PRId64 " ns, given routes and pins are taken as fixed.\n"
           "Inferences checked: %" PRId64 ". Cases: %" PRId64 ".\nProblem SHA-256:  %s\n",
           v->cycle_ns, v->inferences, v->cases, v->problem_sha256);
    if (v->original_sha256[0])
        printf("Original SHA-256: %s\n", v->original_sha256);
}

static json_t *to_json(chk_status status, const chk_verdict *v) {
    const char *const *scopes = chk_scope_names;
    const int64_t *b = v->lower_bound_ns;
    if (status != CHK_ACCEPTED)
        return json_pack("{sb ss}", "accepted", false, "reason", v->reason);
    return json_pack("{sb sb ss so so so sI sI sI ss ss?}", "accepted", true, "feasible",
                     v->feasible, "proved", scopes[v->proved], "lower_bound_ns",
                     json_pack(v->feasible ? "{sI sI sI}" : "n", scopes[0], b[0], scopes[1], b[1],
                               scopes[2], b[2]),
                     "makespan_ns", json_pack(v->feasible ? "I" : "n", v->makespan_ns), "gap_ns",
                     json_pack(v->feasible ? "I" : "n", v->cycle_ns - v->makespan_ns),
                     "integration_cycle_ns", v->cycle_ns, "inferences", v->inferences, "cases",
                     v->cases, "problem_sha256", v->problem_sha256, "original_sha256",
                     v->original_sha256[0] ? v->original_sha256 : NULL);
}

static int finish(bool printed, chk_status status) {
    if (printed && fflush(stdout) == 0 && !ferror(stdout))
        return (int)status;
    perror("ttgap-check: cannot write the output");
    return CHK_FAILURE;
}

static int report(chk_file *files, bool as_json) {
    chk_verdict verdict = {0};
    chk_status status = check_files(files, &verdict);
    make_printable(verdict.reason);
    if (status > CHK_REJECTED)
        fprintf(stderr, "ttgap-check: %s\n", verdict.reason);
    else if (!as_json && status == CHK_REJECTED)
        printf("Rejected: %s.\nNothing is confirmed, in any scope.\n", verdict.reason);
    else if (!as_json)
        print_words(&verdict);
    json_t *json = as_json ? to_json(status, &verdict) : NULL;
    bool printed = !as_json || (json_dumpf(json, stdout, JSON_INDENT(2)) == 0 && puts("") >= 0);
    json_decref(json);
    return finish(printed, status);
}

int main(int count, char **words) {
    static const struct option options[] = {
        {"original", 1, 0, ORIGINAL}, {"schedule", 1, 0, SCHEDULE}, {"json", 0, 0, 'j'},
        {"help", 0, 0, 'h'},          {"version", 0, 0, 'v'},       {0}};
    chk_file files[FILES] = {{0}};
    bool as_json = false;
    int option;
    signal(SIGPIPE, SIG_IGN);
    while ((option = getopt_long(count, words, "h", options, NULL)) != -1)
        if (option == 'j')
            as_json = true;
        else if ((option == ORIGINAL || option == SCHEDULE) && !files[option].name)
            files[option].name = optarg;
        else
            break;
    if (option == 'h' || option == 'v')
        return finish(fputs(option == 'h' ? help : "ttgap-check " TTG_VERSION "\n", stdout) >= 0,
                      0);
    if (option == -1 && count - optind == 2) {
        files[PROBLEM].name = words[optind];
        files[CERTIFICATE].name = words[optind + 1];
        return report(files, as_json);
    }
    fputs(USAGE "Try ttgap-check --help.\n", stderr);
    return CHK_BAD_INPUT;
}
