/* ttgap-check: the command line, the files and the verdict. */
#include "checker.h"

#include <errno.h>
#include <getopt.h>
#include <inttypes.h>
#include <jansson.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char help[] =
    "Usage: ttgap-check PROBLEM CERTIFICATE [--original SCHEDULE] [--json]\n\n"
    "Confirms, without trusting the solver, that the certificate's schedule is valid and that\n"
    "its lower bounds hold, or that the problem has no schedule.\n\n"
    "  --original SCHEDULE  the schedule that pinned messages when the problem was solved\n"
    "  --json               print the verdict as JSON\n"
    "  -h, --help           print this text\n"
    "  --version            print the version\n\n"
    "Examples:\n"
    "  ttgap solve network.json -o schedule.json --certificate network.cert\n"
    "  ttgap-check network.json network.cert\n"
    "  ttgap-check grown.json grown.cert --original schedule.json --json\n\n"
    "Exit status: 0 accepted, 1 rejected, 2 bad usage or an unreadable file, 3 a limit of the\n"
    "checker was reached, 4 a system failure. Only 0 confirms anything.\n";

/* Reads a file or a pipe, up to one byte more than `limit`: the checker refuses that much. */
static chk_status load(chk_file *file, size_t limit, chk_verdict *verdict) {
    FILE *stream = fopen(file->name, "rb");
    int error = stream ? 0 : errno;
    for (size_t room = 1 << 16; !error && !feof(stream) && file->size <= limit; room *= 2) {
        room = room < limit ? room : limit + 1;
        char *bytes = realloc((void *)file->bytes, room);
        if (bytes) {
            file->bytes = bytes;
            file->size += fread(bytes + file->size, 1, room - file->size, stream);
        }
        error = !bytes ? ENOMEM : ferror(stream) ? errno : 0;
    }
    if (stream)
        fclose(stream);
    if (!error)
        return CHK_ACCEPTED;
    snprintf(verdict->reason, sizeof verdict->reason, "cannot read %s: %s", file->name,
             strerror(error));
    return error == ENOMEM ? CHK_FAILURE : CHK_BAD_INPUT;
}

/* Names come from files: they must not steer a terminal, or break the UTF-8 of the output. */
static void make_printable(char *text) {
    json_t *valid = json_string(text);
    for (unsigned char *c = (unsigned char *)text; *c; c++) {
        if (c[0] == 0xc2 && c[1] >= 0x80 && c[1] < 0xa0)
            c[0] = c[1] = '?';
        if (*c < ' ' || *c == 0x7f || (*c > 0x7f && !valid))
            *c = '?';
    }
    json_decref(valid);
}

static void print_words(const chk_verdict *v) {
    static const char *const rivals[] = {"any routes, cycles and offsets", "this schedule's routes",
                                         "this schedule's routes and cycles"};
    if (!v->feasible) {
        puts("Accepted: the problem is infeasible (scope global: any routes, cycles and offsets).");
    } else {
        printf("Accepted: the schedule is valid, with makespan %" PRId64 " ns and gap %" PRId64
               " ns.\n",
               v->makespan_ns, v->cycle_ns - v->makespan_ns);
        if (v->proved == CHK_NO_SCOPE)
            puts("It is not proved shortest in any scope.");
        else
            printf("It is %s (scope %s).\n",
                   v->proved == CHK_GLOBAL ? "optimal" : "the shortest only among its like",
                   chk_scope_names[v->proved]);
        for (chk_scope s = CHK_GLOBAL; s < CHK_NO_SCOPE; s++)
            printf("  %-23s  no makespan below %" PRId64 " ns with %s\n", chk_scope_names[s],
                   v->lower_bound_ns[s], rivals[s]);
    }
    printf("This holds for an integration cycle of %" PRId64
           " ns, with any given routes and pins.\n"
           "Checked %" PRId64 " inferences and %" PRId64 " cases.\nProblem SHA-256:  %s\n",
           v->cycle_ns, v->inferences, v->cases, v->problem_sha256);
    if (v->original_sha256[0])
        printf("Original SHA-256: %s\nPins dropped because they serve nothing: %" PRId64 "\n",
               v->original_sha256, v->dropped_pins);
}

static json_t *accepted_json(const chk_verdict *v) {
    const int64_t *bounds = v->lower_bound_ns;
    const char *const *scopes = chk_scope_names;
    return json_pack("{sb sb ss so so so sI sI sI sI ss ss?}", "accepted", true, "feasible",
                     v->feasible, "proved", scopes[v->proved], "lower_bound_ns",
                     v->feasible ? json_pack("{sI sI sI}", scopes[0], bounds[0], scopes[1],
                                             bounds[1], scopes[2], bounds[2])
                                 : json_null(),
                     "makespan_ns", v->feasible ? json_integer(v->makespan_ns) : json_null(),
                     "gap_ns",
                     v->feasible ? json_integer(v->cycle_ns - v->makespan_ns) : json_null(),
                     "integration_cycle_ns", v->cycle_ns, "inferences", v->inferences, "cases",
                     v->cases, "dropped_pins", v->dropped_pins, "problem_sha256", v->problem_sha256,
                     "original_sha256", v->original_sha256[0] ? v->original_sha256 : NULL);
}

static int finish(bool printed, chk_status status) {
    if (printed && fflush(stdout) == 0 && !ferror(stdout))
        return (int)status;
    fprintf(stderr, "ttgap-check: cannot write the output: %s\n", strerror(errno));
    return CHK_FAILURE;
}

static int report(chk_status status, chk_verdict *verdict, bool as_json) {
    bool printed = true;
    make_printable(verdict->reason);
    if (status > CHK_REJECTED)
        fprintf(stderr, "ttgap-check: %s\n", verdict->reason);
    if (as_json) {
        json_t *json = status == CHK_ACCEPTED
                           ? accepted_json(verdict)
                           : json_pack("{sb ss}", "accepted", false, "reason", verdict->reason);
        printed = json && json_dumpf(json, stdout, JSON_INDENT(2)) == 0 && puts("") >= 0;
        json_decref(json);
    } else if (status == CHK_ACCEPTED) {
        print_words(verdict);
    } else if (status == CHK_REJECTED) {
        printf("Rejected: %s.\nNothing is confirmed, in any scope.\n", verdict->reason);
    }
    return finish(printed, status);
}

static int check_files(const char *problem, const char *certificate, const char *original,
                       bool as_json) {
    chk_file files[] = {{.name = problem}, {.name = certificate}, {.name = original}};
    chk_verdict verdict = {0};
    chk_status status = CHK_ACCEPTED;
    for (int i = 0; i < 3 && files[i].name && status == CHK_ACCEPTED; i++)
        status =
            load(&files[i], i == 1 ? CHK_MAX_CERTIFICATE_BYTES : CHK_MAX_INPUT_BYTES, &verdict);
    if (status == CHK_ACCEPTED)
        status = chk_check(&files[0], original ? &files[2] : NULL, &files[1], &verdict);
    for (int i = 0; i < 3; i++)
        free((void *)files[i].bytes);
    return report(status, &verdict, as_json);
}

int main(int count, char **arguments) {
    static const struct option options[] = {{"original", required_argument, NULL, 'o'},
                                            {"json", no_argument, NULL, 'j'},
                                            {"help", no_argument, NULL, 'h'},
                                            {"version", no_argument, NULL, 'v'},
                                            {0}};
    const char *original = NULL;
    bool as_json = false;
    int option;
    signal(SIGPIPE, SIG_IGN);
    while ((option = getopt_long(count, arguments, "h", options, NULL)) != -1) {
        if (option == 'h' || option == 'v')
            return finish(fputs(option == 'h' ? help : "ttgap-check " TTG_VERSION "\n", stdout) >=
                              0,
                          CHK_ACCEPTED);
        if (option == 'j')
            as_json = true;
        else if (option == 'o' && !original)
            original = optarg;
        else
            break;
    }
    if (option != -1 || count - optind != 2) {
        fprintf(stderr, "%.*sTry ttgap-check --help.\n", (int)strcspn(help, "\n") + 1, help);
        return CHK_BAD_INPUT;
    }
    return check_files(arguments[optind], arguments[optind + 1], original, as_json);
}
