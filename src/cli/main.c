/* ttgap: finds the command, runs it, and turns its outcome into an exit code. */
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "cli/options.h"

static const cli_command *const commands[] = {
#define COMMAND(name) &cli_##name##_command,
#include "commands.inc"
};

static void print_overview(FILE *stream) {
    fputs("Usage: ttgap COMMAND [arguments]\n\n"
          "Schedules time-triggered Ethernet traffic so that it leaves the largest gap, and\n"
          "proves that no schedule leaves a larger one.\n\nCommands:\n",
          stream);
    for (int c = 0; c < CLI_COUNT(commands); c++)
        fprintf(stream, "  %-10s%s\n", commands[c]->name, commands[c]->summary);
    fputs("\n`ttgap COMMAND --help` lists a command's options; `ttgap --version` gives the version."
          "\n\nExit codes: 0 done, 1 the answer is no, 2 bad usage or input, 3 no answer within "
          "the\nlimits, 4 an internal or system failure.\n",
          stream);
}

static ttg_status find_command(const char *name, const cli_command **command, ttg_error **error) {
    *command = commands[0];
    for (int c = 1; c < CLI_COUNT(commands); c++)
        if (ttg_text_distance(name, commands[c]->name) < ttg_text_distance(name, (*command)->name))
            *command = commands[c];
    if (strcmp(name, (*command)->name) == 0)
        return TTG_OK;
    return CLI_FAIL(error, TTG_BAD_INPUT,
                    "there is no command \"%s\"; did you mean \"%s\"? `ttgap --help` lists them",
                    name, (*command)->name);
}

static ttg_status run_command(const cli_command *command, int count, char **words,
                              ttg_error **error) {
    cli_value *values = calloc((size_t)command->option_count + 1, sizeof *values);
    if (!values)
        return CLI_OUT_OF_MEMORY(error);
    cli_arguments arguments;
    ttg_status status = cli_parse(command, count, words, values, &arguments, error);
    if (status == TTG_OK)
        status = command->run(&arguments, error);
    free(values);
    return status;
}

static ttg_status dispatch(int count, char **words, ttg_error **error) {
    if (count < 1) {
        print_overview(stderr);
        return TTG_BAD_INPUT;
    }
    if (strcmp(words[0], "--version") == 0) {
        printf("ttgap %s\n", ttg_version());
        return TTG_OK;
    }
    bool help_first = cli_wants_help(1, words) || strcmp(words[0], "help") == 0;
    if (help_first && count == 1) {
        print_overview(stdout);
        return TTG_OK;
    }
    const cli_command *command;
    if (find_command(words[help_first], &command, error) != TTG_OK)
        return TTG_BAD_INPUT;
    if (help_first || cli_wants_help(count, words)) {
        cli_print_help(command);
        return TTG_OK;
    }
    return run_command(command, count - 1, words + 1, error);
}

int main(int argc, char **argv) {
    /* A closed pipe or a file size limit then fails the write, which is reported. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    ttg_error *error = NULL;
    ttg_status status = dispatch(argc - 1, argv + 1, &error);
    errno = 0;
    if ((fflush(stdout) != 0 || ferror(stdout)) && !error)
        status = CLI_FAIL(&error, TTG_FAILURE, "standard output: cannot write it: %s",
                          strerror(errno ? errno : EIO));
    if (error)
        ttg_print(stderr, "ttgap: %s\n", ttg_error_message(error));
    /* Memory can run out while another error is being worded. */
    if (ttg_error_status(error) == TTG_FAILURE)
        status = TTG_FAILURE;
    ttg_error_free(error);
    return (int)status;
}
