/* An audit's result for people, and its reproducers. */
#include <string.h>

#include "audit/command_line.h"
#include "audit/trials.h"
#include "base/error.h"
#include "format/file.h"
#include "format/text.h"
#include "mutate/manifest.h"

#define OTHER_CASES_SHOWN 3

static void print_table(const ttg_audit *audit, FILE *stream) {
    fprintf(stream, "%-14s %13s %13s %8s %6s\n", "rule", "false accepts", "false rejects",
            "crashes", "hangs");
    for (int f = 0; f < audit->findings.count;) {
        ttg_rule rule = audit->findings.items[f].rule;
        int counts[TTG_FAULTS] = {0};
        for (; f < audit->findings.count && audit->findings.items[f].rule == rule; f++)
            counts[audit->findings.items[f].fault] = audit->findings.items[f].count;
        fprintf(stream, "%-14s %13d %13d %8d %6d\n", ttg_kind_rule_name(rule),
                counts[TTG_FALSE_ACCEPT], counts[TTG_FALSE_REJECT], counts[TTG_CRASH],
                counts[TTG_HANG]);
    }
}

/* Other mutations that fail alike often show what the cases have in common. */
static void print_other_cases(const ttg_audit *audit, const ttg_audit_finding *finding,
                              FILE *stream) {
    const ttg_mutation *shown[1 + OTHER_CASES_SHOWN] = {finding->reproducer->kind.mutation};
    int count = 1;
    for (int t = 0; t < audit->trials.count && count < TTG_COUNT(shown); t++) {
        const ttg_trial *trial = &audit->trials.items[t];
        bool fresh = trial->outcome == finding->fault && trial->blamed == finding->rule &&
                     trial->kind.rule == finding->rule;
        for (int s = 0; s < count; s++)
            fresh = fresh && shown[s] != trial->kind.mutation;
        if (fresh) {
            fprintf(stream, "  also: %s\n", trial->description);
            shown[count++] = trial->kind.mutation;
        }
    }
}

static void print_reply(const ttg_reply *reply, FILE *stream) {
    const char *end = reply->output + strlen(reply->output);
    while (end > reply->output && strchr(" \t\r\n", end[-1]))
        end--;
    const char *line = end;
    while (line > reply->output && line[-1] != '\n')
        line--;
    ttg_print(stream, "  got:  %s%s%.*s\n", reply->ending, end > line ? ": " : "",
              (int)(end - line), line);
}

/* Writes the finding's files, and prints the command that shows the fault, or else their names. */
static ttg_status keep_reproducer(const ttg_audit *audit, const ttg_audit_finding *finding,
                                  ttg_folder *folder, FILE *stream, ttg_error **error) {
    static char *const files[] = {"{problem}", "{schedule}", "{original}", NULL};
    char stem[64];
    snprintf(stem, sizeof stem, "%s-%s", ttg_kind_rule_name(finding->rule),
             ttg_fault_name(finding->fault));
    char *blank = strchr(stem, ' ');
    if (blank)
        *blank = '-';
    const char *paths[TTG_CASE_FILES];
    ttg_status status =
        ttg_folder_add(folder, stem, finding->reproducer, audit->takes_original, paths, error);
    if (status != TTG_OK)
        return status;
    char **filled =
        ttg_command_line_fill(&folder->arena, audit->words ? audit->words : files, paths);
    const char *line = filled ? ttg_command_line_quote(&folder->arena, filled) : NULL;
    if (!line)
        return ttg_out_of_memory(error);
    ttg_print(stream, "  %s %s\n", audit->words ? "run: " : "from:", line);
    return TTG_OK;
}

static ttg_status print_findings(const ttg_audit *audit, const char *path, FILE *stream,
                                 ttg_error **error) {
    print_table(audit, stream);
    ttg_folder folder = {0};
    ttg_status status = path ? ttg_folder_open(&folder, path, error) : TTG_OK;
    for (int f = 0; status == TTG_OK && f < audit->findings.count; f++) {
        const ttg_audit_finding *finding = &audit->findings.items[f];
        fprintf(stream, "\n%s: %s in %d case%s\n  case: %s\n", ttg_kind_rule_name(finding->rule),
                ttg_fault_name(finding->fault), finding->count, finding->count == 1 ? "" : "s",
                finding->reproducer->description);
        print_reply(&finding->reply, stream);
        if (path)
            status = keep_reproducer(audit, finding, &folder, stream, error);
        print_other_cases(audit, finding, stream);
    }
    if (status == TTG_OK && path)
        status = ttg_folder_write_manifest(&folder, error);
    ttg_folder_free(&folder);
    fputc('\n', stream);
    return status;
}

typedef struct {
    const ttg_audit *audit;
    const char *folder; /* may be NULL */
} request;

static ttg_status print_summary(FILE *stream, const void *context, ttg_error **error) {
    const ttg_audit *audit = ((const request *)context)->audit;
    const char *folder = ((const request *)context)->folder;
    size_t run = ttg_audit_run_count(audit), wrong = ttg_audit_failure_count(audit);
    ttg_status status = wrong ? print_findings(audit, folder, stream, error) : TTG_OK;
    int pins = ttg_audit_count(audit, TTG_SKIPPED_PINS);
    int hangs = ttg_audit_count(audit, TTG_SKIPPED_HANG);
    if (pins)
        fprintf(stream, "skipped %d cases with pins, because the command has no {original}\n",
                pins);
    if (hangs)
        fprintf(stream,
                "skipped %d cases after hangs; if the validator is only slow, raise --timeout\n",
                hangs);
    if (wrong)
        ttg_print(stream, "failed: %zu of %zu cases%s%s\n", wrong, run,
                  folder ? "; reproducers are in " : "", folder ? folder : "");
    else
        fprintf(stream, "passed: the right answer in %zu of %zu cases\n", run, run);
    return status;
}

ttg_status ttg_audit_report(const ttg_audit *audit, const char *folder, char **summary,
                            ttg_error **error) {
    return ttg_memory_print(print_summary, &(request){audit, folder}, summary, NULL, error);
}
