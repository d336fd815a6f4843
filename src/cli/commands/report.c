/* ttgap report */
#include <stdlib.h>

#include "cli/checking.h"
#include "cli/command.h"

enum { OUTPUT, ORIGINAL, PREVIOUS, CERTIFICATE, OPTIONS };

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
                  .help =
                      "the schedule whose pins must hold: shows what is pinned, new and dropped"},
    [PREVIOUS] = {.name = "previous",
                  .type = CLI_PATH,
                  .value = "SCHEDULE",
                  .help = "a schedule that pins nothing: shows which messages and devices differ"},
    [CERTIFICATE] = {.name = "certificate",
                     .type = CLI_PATH,
                     .value = "FILE",
                     .help = "have ttgap-check check this certificate, and show its verdict"},
};

static ttg_status add_files(ttg_report *report, const cli_arguments *arguments, ttg_error **error) {
    const char *const files[][2] = {{"problem", arguments->operands[0]},
                                    {"schedule", arguments->operands[1]},
                                    {"original", arguments->values[ORIGINAL].text},
                                    {"previous", arguments->values[PREVIOUS].text}};
    ttg_status status = TTG_OK;
    for (size_t f = 0; status == TTG_OK && f < sizeof files / sizeof *files; f++)
        if (files[f][1])
            status = ttg_report_add_file(report, files[f][0], files[f][1], error);
    return status;
}

static ttg_status add_verdict(ttg_report *report, const cli_arguments *arguments,
                              ttg_error **error) {
    const char *certificate = arguments->values[CERTIFICATE].text;
    char *verdict = NULL;
    ttg_status status = cli_run_checker(arguments->operands[0], certificate, arguments->operands[1],
                                        arguments->values[ORIGINAL].text, &verdict, error);
    if (status == TTG_OK)
        status = ttg_report_add_verdict(report, certificate, verdict, error);
    free(verdict);
    return status;
}

static ttg_status run(const cli_arguments *arguments, ttg_error **error) {
    const char *page = arguments->values[OUTPUT].text;
    ttg_report *report = ttg_report_create();
    ttg_status status = report ? add_files(report, arguments, error) : CLI_OUT_OF_MEMORY(error);
    if (status == TTG_OK && arguments->values[CERTIFICATE].given)
        status = add_verdict(report, arguments, error);
    if (status == TTG_OK)
        status = ttg_report_write(report, page, error);
    if (status == TTG_OK && ttg_report_warning(report))
        ttg_print(stderr, "warning: %s\n", ttg_report_warning(report));
    if (status == TTG_OK && !ttg_file_is_stdout(page))
        ttg_print(stdout, "Wrote %s; open it in a browser.\n", page);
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
    .examples =
        "  ttgap report network.json schedule.json -o report.html\n"
        "  ttgap report network.json schedule.json --certificate network.cert -o report.html\n"
        "  ttgap report network.json new.json --original old.json -o changes.html\n",
    .run = run,
};
