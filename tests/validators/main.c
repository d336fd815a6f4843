/* validator FAULT PROBLEM SCHEDULE [ORIGINAL]: exit 0 for valid, 1 for invalid, 2 for bad usage.
 * FAULT is a name from faults.inc, or NO_FAULT. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "validator.h"

static char *read_text(const char *path) {
    char *text = NULL;
    size_t room = 0;
    FILE *file = fopen(path, "r");
    if (!file || getdelim(&text, &room, '\0', file) < 0) {
        perror(path);
        exit(2);
    }
    fclose(file);
    return text;
}

int main(int argc, char **argv) {
    validator_fault fault = 0;
    while (argc > 1 && fault < NO_FAULT && strcmp(argv[1], faults[fault].name) != 0)
        fault++;
    if (argc < 4 || argc > 5 || (fault == NO_FAULT && strcmp(argv[1], "NO_FAULT") != 0)) {
        fputs("usage: validator FAULT PROBLEM SCHEDULE [ORIGINAL]\n", stderr);
        return 2;
    }
    char *problem = read_text(argv[2]), *schedule = read_text(argv[3]);
    char *original = argc == 5 ? read_text(argv[4]) : NULL;
    bool valid = validate(problem, schedule, original, fault);
    free(problem);
    free(schedule);
    free(original);
    return valid ? 0 : 1;
}
