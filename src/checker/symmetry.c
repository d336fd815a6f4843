/* Where nothing tells the residues of a prime apart, any schedule can be renamed so that they first
 * appear in the order 0, 1, 2 along a list of messages. Only such schedules need refuting. */
#include "rules.h"

static bool is_prime(int64_t number) {
    for (int64_t divisor = 2; divisor * divisor <= number; divisor++)
        if (number % divisor == 0)
            return false;
    return true;
}

static void read_symmetry(chk_replay *replay, chk_cursor *list, chk_symmetry *symmetry) {
    const chk_problem *problem = replay->problem;
    chk_list(list, "a symmetry", 2, 2);
    int64_t prime = symmetry->prime = chk_integer(list, "a prime", 2, 65535),
            stamp = ++replay->stamp;
    CHK_REQUIRE(replay->run, is_prime(prime), "its modulus is not a prime");
    for (const chk_symmetry *earlier = replay->symmetries; earlier < symmetry; earlier++)
        CHK_REQUIRE(replay->run, earlier->prime != prime, "its prime is there twice");
    for (const chk_message *m = problem->messages; m < problem->messages + problem->message_count;
         m++)
        CHK_REQUIRE(
            replay->run,
            m->period % prime != 0 || (!m->pins && m->release == 0 && m->deadline == m->period_ns),
            "the pin, release or deadline of \"%.*s\" tells the cycles apart", CHK_SHOW(m->name));
    symmetry->count = (int)chk_list(list, "a symmetry's messages", 0, problem->message_count);
    symmetry->messages = chk_allocate(replay->run, symmetry->count, sizeof(int));
    for (int i = 0; i < symmetry->count; i++) {
        int m = symmetry->messages[i] = chk_message_at(replay, list);
        CHK_REQUIRE(replay->run,
                    problem->messages[m].period % prime == 0 && replay->listed[m] != stamp,
                    "\"%.*s\" is there twice, or the prime does not divide its period",
                    CHK_SHOW(problem->messages[m].name));
        replay->listed[m] = stamp;
    }
}

void chk_read_symmetries(chk_replay *replay, chk_cursor list, chk_scope scope) {
    replay->symmetry_count = chk_list(&list, "symmetry", 0, 65535);
    CHK_REQUIRE(replay->run, replay->symmetry_count == 0 || scope != CHK_FIXED_CYCLES,
                "fixed cycles have no symmetry");
    replay->symmetries = chk_allocate(replay->run, replay->symmetry_count, sizeof(chk_symmetry));
    for (int64_t s = 0; s < replay->symmetry_count; s++) {
        chk_locate(replay->run, 1, "symmetry", s);
        read_symmetry(replay, &list, &replay->symmetries[s]);
    }
}

bool chk_symmetric(chk_replay *replay, const chk_arguments *a) {
    int64_t s = a->numbers[0], place = a->numbers[1], residue = a->numbers[2];
    if (s < 0 || s >= replay->symmetry_count)
        return false;
    const chk_symmetry *symmetry = &replay->symmetries[s];
    if (place < 0 || place >= symmetry->count || residue < 1 || residue >= symmetry->prime)
        return false;
    for (int64_t i = 0; i < place; i++)
        if (chk_any_congruent(&replay->state, symmetry->messages[i], residue - 1, symmetry->prime))
            return false;
    return chk_all_congruent(&replay->state, symmetry->messages[place], residue, symmetry->prime);
}
