/* ttgap report */
#include "report/report.h"

#include "cli/command.h"
#include "format/file.h"
#include "format/text.h"

enum { OUTPUT, ORIGINAL, OPTIONS };

static const cli_option options[OPTIONS] = {
    [OUTPUT] = {.name = "output",
                .letter = 'o',
                .type = CLI_PATH,
                .value = "PAGE.html",
                .help = "where to write the page; - is standard output",
                .required = true},
    [ORIGINAL] = {.name = "original",
                  .type = CLI_PATH,
                  .value = "SCHEDULE",
                  .help = "an earlier schedule: shows what is pinned, new and dropped"},
};

static void print_outcome(const char *page, size_t violations) {
    if (violations)
        ttg_print(stderr, "warning: the schedule is invalid; the page lists %zu violation%s\n",
                  violations, violations == 1 ? "" : "s");
    if (!ttg_file_is_stdout(page))
        ttg_print(stdout, "Wrote %s; open it in a browser.\n", page);
}

static ttg_status run(const cli_arguments *arguments, ttg_error **error) {
    const char *page = arguments->values[OUTPUT].text;
    const char *const paths[] = {[TTG_PROBLEM_FILE] = arguments->operands[0],
                                 [TTG_SCHEDULE_FILE] = arguments->operands[1],
                                 [TTG_ORIGINAL_FILE] = arguments->values[ORIGINAL].text};
    ttg_report *report;
    ttg_status status = ttg_report_create(paths, &report, error);
    if (status == TTG_OK)
        status = ttg_report_write(report, page, error);
    if (status == TTG_OK)
        print_outcome(page, ttg_verdict_violation_count(ttg_report_verdict(report)));
    ttg_report_free(report);
    return status;
}

const cli_command cli_report_command = {
    .name = "report",
    .summary = "Draw a schedule, valid or not, as one offline HTML page",
    .operands = "PROBLEM SCHEDULE",
    .least_operands = 2,
    .most_operands = 2,
    .options = options,
    .option_count = OPTIONS,
    .examples = "  ttgap report network.json schedule.json -o report.html\n"
                "  ttgap report network.json new.json --original old.json -o changes.html\n",
    .run = run,
};
