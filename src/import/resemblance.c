#include "import/resemblance.h"

#include "base/memory.h"
#include "import/phrase.h"

const char *ttg_name_resembles(const char *name) {
    /* These are long enough to be known again after a slip of the keyboard. */
    static const char *const limits[] = {"deadline", "latency", "release", "delay", "period"};
    static const struct {
        const char *what, *words;
    } kinds[] = {
        {"a time", "time|timing|timeout|age|freshness|staleness|e2e|end to end|wctt|wcrt|jitter|"
                   "skew|offset|phase|slot|window|cycle|interval|frequency|bag|due|ns|us|\u00b5s|"
                   "\u03bcs|ms|usec|msec|sec|hz|zeit|frist|d\u00e9lai"},
        {"planes", "network|networks|net|plane|planes|channel|channels|lane|redundancy|redundant|"
                   "copies|replicas"},
        {"a traffic class", "class|traffic"},
        {"a part of the load", "overhead|burst|fragments|frames|packets|instances|quantity|qty"},
    };
    for (int i = 0; i < TTG_COUNT(limits); i++)
        if (ttg_mentions(name, limits[i]))
            return "a time";
    for (int i = 0; i < TTG_COUNT(kinds); i++)
        if (ttg_has_phrase(name, kinds[i].words))
            return kinds[i].what;
    return NULL;
}
