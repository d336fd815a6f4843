#include "repair/hitting_set.h"

#include <stdlib.h>

#include "base/arith.h"

/* The search recurses once for each element that it takes. */
enum { MOST_DEPTH = 4000, WORK_PER_MEMBER = 6 };

typedef struct {
    bool taken, packed;
    int barred; /* 1 + the depth at which it has been tried, or 0 */
    int degree; /* open cores that have it */
    int root;   /* towards the representative of its connected part */
} element;

typedef struct {
    const ttg_cores *cores;
    ttg_budget *budget;
    element *elements;
    bool *chosen;
    int *part, part_count; /* the cores of the part at hand */
    int best;
    bool cut_short;
} hitting_search;

#define EACH_MEMBER(member, cores, core)                                                           \
    for (const int *(member) =                                                                     \
             (cores)->members.items + ((core) ? (cores)->ends.items[(core)-1] : 0);                \
         (member) < (cores)->members.items + (cores)->ends.items[core]; (member)++)

bool ttg_cores_add(ttg_cores *cores, const int *members, int count) {
    if (!TTG_RESERVE(cores->members, count) || !TTG_PUSH(cores->ends, cores->members.count + count))
        return false;
    for (int i = 0; i < count; i++)
        cores->members.items[cores->members.count++] = members[i];
    return true;
}

void ttg_cores_free(ttg_cores *cores) {
    free(cores->members.items);
    free(cores->ends.items);
}

static bool is_open(const hitting_search *s, int core) {
    EACH_MEMBER(e, s->cores, core)
    if (s->elements[*e].taken)
        return false;
    return true;
}

/* Counts the degrees, and returns how many open cores share no element that may still be taken:
 * each of those needs one of its own. */
static int pack_cores(hitting_search *s) {
    for (int i = 0; i < s->part_count; i++)
        EACH_MEMBER(e, s->cores, s->part[i]) {
            s->elements[*e].degree = 0;
            s->elements[*e].packed = false;
            s->budget->work -= WORK_PER_MEMBER;
        }
    int packed = 0;
    for (int i = 0; i < s->part_count; i++) {
        if (!is_open(s, s->part[i]))
            continue;
        bool apart = true;
        EACH_MEMBER(e, s->cores, s->part[i]) {
            s->elements[*e].degree++;
            apart &= !s->elements[*e].packed;
        }
        packed += apart;
        EACH_MEMBER(e, s->cores, s->part[i])
        s->elements[*e].packed |= apart && !s->elements[*e].barred;
    }
    return packed;
}

/* The open core with the fewest members that are worth a branch, or -1. */
static int narrowest_core(const hitting_search *s) {
    int narrowest = -1, fewest = 0;
    for (int i = 0; i < s->part_count; i++) {
        int branches = 0;
        EACH_MEMBER(e, s->cores, s->part[i])
        branches += !s->elements[*e].barred && s->elements[*e].degree > 1;
        if ((narrowest < 0 || branches < fewest) && is_open(s, s->part[i])) {
            narrowest = s->part[i];
            fewest = branches;
        }
    }
    return narrowest;
}

/* Of those that may be taken, or -1. */
static int busiest_member(const hitting_search *s, int core) {
    int busiest = -1;
    EACH_MEMBER(e, s->cores, core)
    if (!s->elements[*e].barred &&
        (busiest < 0 || s->elements[*e].degree > s->elements[busiest].degree))
        busiest = *e;
    return busiest;
}

static void record(hitting_search *s, int size) {
    s->best = size;
    for (int i = 0; i < s->part_count; i++)
        EACH_MEMBER(e, s->cores, s->part[i])
    s->chosen[*e] = s->elements[*e].taken;
}

/* A member that is in no other open core can be swapped for any other member, so it gets a branch
 * only if it is the first. */
static void branch(hitting_search *s, int depth) {
    int needed = depth + pack_cores(s), core = narrowest_core(s);
    if (core < 0) {
        if (depth < s->best)
            record(s, depth);
        return;
    }
    for (bool first = true; needed < s->best; first = false) {
        int e = busiest_member(s, core);
        if (e < 0 || (!first && s->elements[e].degree == 1))
            break;
        s->cut_short |= depth == MOST_DEPTH || !ttg_spend(s->budget, 0);
        if (s->cut_short)
            break;
        s->elements[e].taken = true;
        branch(s, depth + 1);
        s->elements[e].taken = false;
        s->elements[e].barred = depth + 1;
        needed = depth + pack_cores(s);
    }
    EACH_MEMBER(e, s->cores, core)
    if (s->elements[*e].barred == depth + 1)
        s->elements[*e].barred = 0;
}

static void hit_greedily(hitting_search *s) {
    int size = 0;
    for (int i = 0; i < s->part_count; i++)
        if (is_open(s, s->part[i])) {
            s->elements[busiest_member(s, s->part[i])].taken = true;
            size++;
        }
    record(s, size);
    for (int i = 0; i < s->part_count; i++)
        EACH_MEMBER(e, s->cores, s->part[i])
    s->elements[*e].taken = false;
}

static void hit_part(hitting_search *s, ttg_hitting *hitting) {
    int packed = pack_cores(s);
    hit_greedily(s);
    s->cut_short = false;
    branch(s, 0);
    hitting->size += s->best;
    hitting->least += s->cut_short ? packed : s->best;
}

static int root_of(element *elements, int e) {
    while (elements[e].root != e)
        e = elements[e].root = elements[elements[e].root].root;
    return e;
}

static int part_of(const hitting_search *s, int core) {
    return root_of(s->elements, s->cores->members.items[s->cores->ends.items[core] - 1]);
}

static int by_part(const void *left, const void *right, void *context) {
    int a = *(const int *)left, b = *(const int *)right;
    int order = part_of(context, a) - part_of(context, b);
    return order ? order : a - b;
}

/* Takes the members of the cores of one, and lists the cores that stay open, part by part. */
static int list_open_cores(hitting_search *s, int *open, ttg_hitting *hitting) {
    const ttg_cores *cores = s->cores;
    for (int c = 0, first = 0; c < cores->ends.count; first = cores->ends.items[c++])
        if (cores->ends.items[c] == first + 1 && is_open(s, c)) {
            s->elements[cores->members.items[first]].taken = true;
            s->chosen[cores->members.items[first]] = true;
            hitting->least = ++hitting->size;
        }
    int count = 0;
    for (int c = 0; c < cores->ends.count; c++)
        if (is_open(s, c)) {
            open[count++] = c;
            EACH_MEMBER(e, cores, c)
            s->elements[root_of(s->elements, *e)].root = part_of(s, c);
        }
    qsort_r(open, (size_t)count, sizeof *open, by_part, s);
    return count;
}

bool ttg_hit_cores(const ttg_cores *cores, int count, ttg_budget *budget, bool *chosen,
                   ttg_hitting *hitting) {
    ttg_arena arena = {0};
    hitting_search s = {cores, budget, TTG_NEW(&arena, element, count), .chosen = chosen};
    int *open = TTG_NEW(&arena, int, cores->ends.count);
    bool ok = !arena.failed;
    *hitting = (ttg_hitting){0, 0};
    for (int e = 0; ok && e < count; e++) {
        s.elements[e].root = e;
        chosen[e] = false;
    }
    int open_count = ok ? list_open_cores(&s, open, hitting) : 0;
    for (int first = 0, next = 0; first < open_count; first = next) {
        while (next < open_count && part_of(&s, open[next]) == part_of(&s, open[first]))
            next++;
        s.part = open + first;
        s.part_count = next - first;
        hit_part(&s, hitting);
    }
    ttg_arena_free(&arena);
    return ok;
}
