/* The bytes describe a small network with a schedule and RC traffic. No latency or backlog that the
 * simulator reaches may exceed its bound. */
#include "support/mutators.h"
#include "support/rc_cases.h"

enum { HEADER = 1, CHOICES = 640, SIMULATION_MICROSECONDS = 600 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < HEADER)
        return 0;
    tiny_choices choices = tiny_from_bytes(data + HEADER, size - HEADER);
    rc_case made = rc_case_create(&choices);
    fuzz_show(made.problem, made.schedule, NULL);
    rc_hunt hunt = rc_case_hunt(&made, data[0], fuzz_budget(SIMULATION_MICROSECONDS).work);
    REQUIRE(!hunt.fault[0], "%s", hunt.fault);
    fuzz_show(NULL, NULL, NULL);
    rc_case_free(&made);
    return 0;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed) {
    ttg_random random = {seed};
    return fuzz_mutate_choices(data, size, room < CHOICES ? room : CHOICES, HEADER, &random);
}
