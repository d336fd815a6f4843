#include "import/traffic_class.h"

#include <string.h>
#include <strings.h>

#include "import/phrase.h"
#include "import/quantity.h"
#include "model/limits.h"

#define TT "tt|time triggered"
#define RC "rc|rate constrained|rate constraint"
#define BE "best effort"

ttg_traffic_class ttg_traffic_named(const char *name) {
    static const char *const names[] = {[TTG_TRAFFIC_TT] =
                                            TT "|st|scheduled|tas|periodic|cyclic|isochronous",
                                        [TTG_TRAFFIC_RC] = RC "|afdx|arinc 664|a664|avb|ats|cbs",
                                        [TTG_TRAFFIC_BE] = BE "|be"};
    ttg_traffic_class named = TTG_TRAFFIC_UNSTATED;
    for (ttg_traffic_class traffic = TTG_TRAFFIC_TT; traffic <= TTG_TRAFFIC_BE; traffic++) {
        const char *rest = ttg_skip_words(name, names[traffic]);
        if (rest && (!ttg_has_word(rest) || ttg_is_one_of(rest, names[traffic]) ||
                     ttg_is_one_of(rest, "traffic|message|frame|vl|class")))
            named = traffic;
    }
    return named;
}

const char *ttg_traffic_mentioned(const char *caption) {
    bool tt = ttg_has_phrase(caption, TT), rc = ttg_has_phrase(caption, RC);
    rc &= !ttg_has_phrase(caption, "rc 1|rc 2|rc 3|rc 4|rc 5"); /* a release candidate */
    bool be = ttg_has_phrase(caption, BE) || ttg_traffic_named(caption) == TTG_TRAFFIC_BE ||
              ttg_has_phrase(caption, "be messages|be traffic|be flows");
    return tt + rc + be != 1 ? "" : tt ? "TT" : rc ? "RC" : "BE";
}

/* The list has names between commas, and may be NULL. */
static bool is_listed(const char *list, const char *name) {
    for (size_t length = strlen(name); length > 0 && list; list = strchr(list, ',')) {
        list = ttg_skip_spaces(list + (*list == ','));
        if (strncasecmp(list, name, length) == 0 &&
            strcspn(ttg_skip_spaces(list + length), ",") == 0)
            return true;
    }
    return false;
}

ttg_traffic_class ttg_choose_traffic(ttg_builder *builder, const char *name) {
    const char *tt = builder->options[TTG_IMPORT_CLASS], *rc = builder->options[TTG_IMPORT_RC];
    ttg_traffic_class named = ttg_traffic_named(name);
    builder->has_classes |= *name != '\0';
    if (is_listed(tt, name))
        return TTG_TRAFFIC_TT;
    bool open = named == TTG_TRAFFIC_UNSTATED || named == TTG_TRAFFIC_RC;
    if (is_listed(rc, name) || (open && is_listed(rc, "all")))
        return TTG_TRAFFIC_RC;
    if (named == TTG_TRAFFIC_RC && is_listed(rc, "none"))
        return TTG_TRAFFIC_LEFT_OUT;
    return tt && *name && named != TTG_TRAFFIC_BE ? TTG_TRAFFIC_LEFT_OUT : named;
}

int ttg_read_priority(ttg_builder *builder, const char *text) {
    if (ttg_is_one_of(text, "low|l|lo|high|h|hi"))
        return ttg_is_one_of(text, "high|h|hi");
    if (!ttg_is_blank(text))
        ttg_note(builder, "of two RC messages, the one with the higher priority number goes first");
    return (int)ttg_max(0, ttg_read_count(builder, text, 0, TTG_MAX_PRIORITY));
}
