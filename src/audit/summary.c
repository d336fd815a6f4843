#include "audit/summary.h"

#include <string.h>

#include "audit/words.h"
#include "base/error.h"
#include "format/text.h"
#include "mutate/folder.h"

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
static void print_other_cases(const ttg_audit *audit, const ttg_finding *finding, FILE *stream) {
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

static ttg_status report_finding(const ttg_audit *audit, const ttg_finding *finding,
                                 char *const *words, ttg_folder *folder, FILE *stream,
                                 ttg_error **error) {
    const char *rule = ttg_kind_rule_name(finding->rule), *fault = ttg_fault_name(finding->fault);
    char stem[64];
    snprintf(stem, sizeof stem, "%s-%s", rule, fault);
    char *blank = strchr(stem, ' ');
    if (blank)
        *blank = '-';
    const char *paths[TTG_CASE_FILES];
    ttg_status status =
        ttg_folder_add(folder, stem, finding->reproducer, audit->takes_original, paths, error);
    if (status != TTG_OK)
        return status;
    char **filled = ttg_words_fill(&folder->arena, words, paths);
    const char *line = filled ? ttg_words_quote(&folder->arena, filled) : NULL;
    if (!line)
        return ttg_out_of_memory(error);
    fprintf(stream, "\n%s: %s in %d case%s\n  case: %s\n", rule, fault, finding->count,
            finding->count == 1 ? "" : "s", finding->reproducer->description);
    print_reply(&finding->reply, stream);
    ttg_print(stream, "  run:  %s\n", line);
    print_other_cases(audit, finding, stream);
    return TTG_OK;
}

static ttg_status report_findings(const ttg_audit *audit, char *const *words, const char *path,
                                  FILE *stream, ttg_error **error) {
    print_table(audit, stream);
    ttg_folder folder;
    ttg_status status = ttg_folder_open(&folder, path, error);
    for (int f = 0; status == TTG_OK && f < audit->findings.count; f++)
        status = report_finding(audit, &audit->findings.items[f], words, &folder, stream, error);
    if (status == TTG_OK)
        status = ttg_folder_write_manifest(&folder, error);
    ttg_folder_free(&folder);
    fputc('\n', stream);
    return status;
}

ttg_status ttg_audit_summarise(const ttg_audit *audit, char *const *words, const char *folder,
                               FILE *stream, ttg_error **error) {
    bool passed = audit->findings.count == 0;
    ttg_status status = passed ? TTG_OK : report_findings(audit, words, folder, stream, error);
    int pins = ttg_audit_count(audit, TTG_SKIPPED_PINS),
        hangs = ttg_audit_count(audit, TTG_SKIPPED_HANG);
    int run = audit->trials.count - pins - hangs, wrong = run - ttg_audit_count(audit, TTG_CORRECT);
    if (pins)
        fprintf(stream, "skipped %d cases with pins, because the command has no {original}\n",
                pins);
    if (hangs)
        fprintf(stream,
                "skipped %d cases after hangs; if the validator is only slow, raise --timeout\n",
                hangs);
    if (passed)
        fprintf(stream, "passed: the right answer in %d of %d cases\n", run, run);
    else if (status == TTG_OK)
        ttg_print(stream, "failed: %d of %d cases; reproducers are in %s\n", wrong, run, folder);
    return status;
}
