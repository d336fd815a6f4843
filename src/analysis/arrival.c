#include "analysis/arrival.h"

struct ttg_step {
    int input;
    ttg_time work; /* of the present window */
};

/* The inflows that share an input link. */
struct ttg_input {
    bool shaped;  /* false for the source's own frames, which may all come at once */
    bool endless; /* some inflow's jitter has no bound, so only the shaping holds */
    ttg_time largest;
    ttg_time gain, per; /* the largest ratio of a frame's duration to that on the input link */
    ttg_wide stairs;    /* the sum of the inflows' work */
};

static ttg_time clamp(ttg_wide value) {
    return value < TTG_NEVER ? (ttg_time)value : TTG_NEVER;
}

static ttg_wide ratio_up(int64_t value, int64_t times, int64_t over) {
    int64_t product;
    if (!__builtin_mul_overflow(value, times, &product))
        return ttg_ceil_div(product, over);
    return ((ttg_wide)value * times + over - 1) / over;
}

void ttg_arrival_init(ttg_arrival *arrival, ttg_arena *arena, int most_inflows, int link_count) {
    *arrival = (ttg_arrival){.steps = TTG_NEW(arena, struct ttg_step, most_inflows),
                             .inputs = TTG_NEW(arena, struct ttg_input, most_inflows),
                             .input_of = TTG_NEW(arena, int, link_count + 1),
                             .agenda.entries = TTG_NEW(arena, ttg_agenda_entry, most_inflows)};
}

static int join_input(ttg_arrival *arrival, const ttg_inflow *inflow) {
    int *place = &arrival->input_of[inflow->input + 1];
    if (*place == 0) {
        *place = ++arrival->input_count;
        arrival->inputs[*place - 1] = (struct ttg_input){.shaped = inflow->input >= 0, .per = 1};
    }
    struct ttg_input *input = &arrival->inputs[*place - 1];
    input->largest = ttg_max(input->largest, inflow->duration);
    input->endless |= inflow->jitter == TTG_NEVER;
    if (input->shaped &&
        (ttg_wide)inflow->duration * input->per > (ttg_wide)input->gain * inflow->input_duration) {
        input->gain = inflow->duration;
        input->per = inflow->input_duration;
    }
    return *place - 1;
}

/* n + 1 frames arrive at least n * bag - jitter apart. */
static void climb(ttg_arrival *arrival, int i, ttg_time window) {
    const ttg_inflow *inflow = &arrival->inflows[i];
    struct ttg_step *step = &arrival->steps[i];
    int64_t frames = (window + inflow->jitter) / inflow->bag + 1;
    ttg_time work = ttg_min(TTG_NEVER, ttg_mul(frames, inflow->duration));
    arrival->inputs[step->input].stairs += work - step->work;
    step->work = work;
    ttg_agenda_add(&arrival->agenda, frames * inflow->bag - inflow->jitter, i);
    arrival->effort++;
}

void ttg_arrival_start(ttg_arrival *arrival, const ttg_inflow *inflows, int count) {
    arrival->inflows = inflows;
    arrival->inflow_count = count;
    arrival->input_count = arrival->agenda.count = 0;
    arrival->effort = 0;
    for (int i = 0; i < count; i++)
        arrival->steps[i] = (struct ttg_step){join_input(arrival, &inflows[i]), 0};
    for (int i = 0; i < count; i++) {
        arrival->input_of[inflows[i].input + 1] = 0;
        if (!arrival->inputs[arrival->steps[i].input].endless)
            climb(arrival, i, 0);
    }
}

/* All frames but the first have crossed the input link within the window. */
static ttg_wide shaped_work(const struct ttg_input *input, ttg_time window) {
    return input->largest + ratio_up(window, input->gain, input->per);
}

static bool shaping_binds(const struct ttg_input *input, ttg_time window) {
    return input->endless || (input->shaped && shaped_work(input, window) < input->stairs);
}

/* The work at `later`, with each input under the limit that binds at `window`. */
static ttg_time extrapolate(const ttg_arrival *arrival, ttg_time window, ttg_time later) {
    ttg_wide work = 0;
    for (int g = 0; g < arrival->input_count; g++) {
        const struct ttg_input *input = &arrival->inputs[g];
        work += clamp(shaping_binds(input, window) ? shaped_work(input, later) : input->stairs);
    }
    return clamp(work);
}

ttg_time ttg_arrival_at(ttg_arrival *arrival, ttg_time window) {
    while (arrival->agenda.count > 0 && arrival->agenda.entries[0].key <= window)
        climb(arrival, ttg_agenda_take(&arrival->agenda).item, window);
    arrival->effort += 1 + arrival->input_count / 4;
    return extrapolate(arrival, window, window);
}

/* A piece ends at the next stair, or where an input's shaping meets its stairs. One that slopes is
 * also kept short, because its whole length is charged with the holdup of its end. */
ttg_time ttg_arrival_piece(const ttg_arrival *arrival, ttg_time window, ttg_time *end) {
    *end =
        arrival->agenda.count > 0 ? ttg_min(arrival->agenda.entries[0].key, TTG_NEVER) : TTG_NEVER;
    for (int g = 0; g < arrival->input_count; g++) {
        const struct ttg_input *input = &arrival->inputs[g];
        if (!shaping_binds(input, window))
            continue;
        *end = ttg_min(*end, window + ttg_max(window / 4, input->largest));
        if (!input->endless) {
            ttg_time rise = clamp(input->stairs - input->largest);
            ttg_time knee = clamp(ratio_up(rise, input->per, input->gain));
            *end = ttg_min(*end, ttg_max(knee, window + 1));
        }
    }
    return extrapolate(arrival, window, *end);
}

ttg_leaky_bucket ttg_arrival_bucket(const ttg_arrival *arrival, int64_t scale) {
    ttg_leaky_bucket bucket = {0, 0};
    for (int g = 0; g < arrival->input_count; g++) {
        const struct ttg_input *input = &arrival->inputs[g];
        if (input->endless) {
            bucket.burst += input->largest;
            bucket.rate += ratio_up(scale, input->gain, input->per);
        }
    }
    for (int i = 0; i < arrival->inflow_count; i++) {
        const ttg_inflow *inflow = &arrival->inflows[i];
        if (!arrival->inputs[arrival->steps[i].input].endless) {
            bucket.burst +=
                inflow->duration + ratio_up(inflow->jitter, inflow->duration, inflow->bag);
            bucket.rate += ratio_up(scale, inflow->duration, inflow->bag);
        }
    }
    return bucket;
}
