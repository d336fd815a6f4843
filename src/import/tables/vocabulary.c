#include "import/tables/vocabulary.h"

#define NODE                                                                                       \
    "node|nodes|device|devices|end system|end systems|es|endpoint|endpoints|station|"              \
    "stations|host|hosts|ecu|ecus|lru|lrus|equipment|name|names|id|ids|list"
#define PLANE "network|networks|net|plane|planes|channel|channels|lane|lanes"
#define STATUS "status|enabled|active|in use"
#define SIZE "size|length|len|max"
#define TIME "time|max|limit|bound|requirement|constraint|budget"

static const ttg_term message_terms[] = {
    {TTG_FIELD_FROM, TTG_TEXT, "the source",
     "source|sources|src|sender|from|talker|producer|publisher|transmitter|emitter|quelle",
     "tx|origin|sending|transmitting|sent by", NODE, "", true},
    {TTG_FIELD_TO, TTG_TEXT, "the destinations",
     "destination|destinations|dest|dests|dst|dsts|receiver|receivers|to|listener|listeners|"
     "consumer|consumers|subscriber|subscribers|recipient|recipients|sink|sinks|ziel|ziele|"
     "empf\u00e4nger|destinataire|destinataires",
     "rx|target|targets|receiving|received by", NODE, "", true},
    {TTG_FIELD_PERIOD, TTG_PERIOD, "the period",
     "period|periodicity|cycle time|interval|periode|p\u00e9riode|"
     "zykluszeit",
     "cycle|frequency|freq|rate|refresh|frequenz|fr\u00e9quence", "time", "", true},
    {TTG_FIELD_BAG, TTG_PERIOD, "the BAG", "bag|bandwidth allocation gap", "", "time", "", false},
    {TTG_FIELD_UDP, TTG_SIZE, "the UDP payload's size",
     "udp payload|udp data|udp data size|udp data length", "", SIZE, "bytes", false},
    {TTG_FIELD_PAYLOAD, TTG_SIZE, "the payload's size",
     "payload|data size|data length|data bytes|nutzdaten", "dlc", SIZE, "bytes", false},
    {TTG_FIELD_FRAME, TTG_SIZE, "the frame's size",
     "frame size|frame length|frame len|frame bytes|frame b|lmax|smax|mfs", "", SIZE, "bytes",
     false},
    {TTG_FIELD_WIRE, TTG_SIZE, "the size on the wire",
     "wire|on wire|on the wire|size on wire|size on the wire|bytes on wire|bytes on the wire", "",
     SIZE, "bytes", false},
    {TTG_FIELD_SIZE, TTG_SIZE, "the size", "size|bytes|taille|gr\u00f6\u00dfe",
     "length|len|octets|l\u00e4nge", SIZE, "bytes", false},
    {TTG_FIELD_RELEASE, TTG_TIME, "the release in the period",
     "release|earliest start|earliest send", "offset|earliest|ready", "time|date|offset", "",
     false},
    {TTG_FIELD_DEADLINE, TTG_TIME, "the deadline in the period", "deadline|latest arrival",
     "due|latest", TIME, "", false},
    {TTG_FIELD_LATENCY, TTG_TIME, "the latency limit",
     "latency|max delay|maximum delay|latenz|latence|transport delay|transit delay|transfer "
     "delay|transit time|transport time|max age|maximum age",
     "delay|e2e|end to end|age|data age", TIME, "", false},
    {TTG_FIELD_JITTER, TTG_TIME, "an RC message's jitter", "jitter", "", TIME, "", false},
    {TTG_FIELD_PRIORITY, TTG_TEXT, "an RC message's priority", "priority|prio|pcp", "", "level", "",
     false},
    {TTG_FIELD_PLANE, TTG_TEXT, "the planes", PLANE, "", "id|selector|select", "", false},
    {TTG_FIELD_COPIES, TTG_TEXT, "the number of copies", "copies|replicas|redundancy|redundant", "",
     "level", "", false},
    {TTG_FIELD_SKEW, TTG_TIME, "the skew limit", "skew", "", TIME, "", false},
    {TTG_FIELD_STATUS, TTG_TEXT, "whether the row counts", STATUS, "", "", "", false},
    {TTG_FIELD_VL, TTG_TEXT, "the virtual link", "vl|virtual link|ct id|ct|vl id|vl ident", "",
     "id|no|nr|number|identifier", "", false},
    {TTG_FIELD_ROUTE, TTG_TEXT, "the route", "route|routes|path|paths|routing", "via", "", "",
     false},
    {TTG_FIELD_CLASS, TTG_TEXT, "the traffic class", "class|traffic class|traffic type", "traffic",
     "", "", false},
    {TTG_FIELD_NAME, TTG_TEXT, "the name", "name|nom",
     "message|msg|stream|flow|frame|signal|id|identifier|label|topic|nachricht", "id|no|number", "",
     false},
};

static const ttg_term link_terms[] = {
    {TTG_FIELD_FROM_TYPE, TTG_TEXT, "the first node's type",
     "from type|source type|src type|type a|a type|node a type|type 1|node 1 type", "", "", "",
     false},
    {TTG_FIELD_TO_TYPE, TTG_TEXT, "the second node's type",
     "to type|target type|destination type|dst type|type b|b type|node b type|type 2|node 2 type",
     "", "", "", false},
    {TTG_FIELD_FROM_PORT, TTG_TEXT, "the first node's port",
     "from port|source port|src port|port a|a port|port 1|node a port|node 1 port|local port|port "
     "from|es port|end system port|endpoint port|device port|host port|lru port|ecu port",
     "", "id|no|number", "", false},
    {TTG_FIELD_TO_PORT, TTG_TEXT, "the second node's port",
     "to port|target port|destination port|dest port|dst port|port b|b port|port 2|node b "
     "port|node 2 port|remote port|peer port|port to|switch port|sw port",
     "", "id|no|number", "", false},
    {TTG_FIELD_PORT, TTG_TEXT, "the port of the node beside it", "port|interface", "",
     "id|no|number", "", false},
    {TTG_FIELD_FROM, TTG_TEXT, "one end",
     "from|source|src|node a|node 1|end a|end 1|device a|device 1|endpoint a|endpoint 1|side a|von",
     "a|a end|start|local|node|device|origin|equipment|switch a|switch 1|" TTG_END_SYSTEM_WORDS,
     NODE, "", true},
    {TTG_FIELD_TO, TTG_TEXT, "the other end",
     "to|target|destination|dest|dst|node b|node 2|end b|end 2|device b|device 2|endpoint b|"
     "endpoint 2|side b|nach",
     "b|b end|z end|end|remote|peer|neighbour|neighbor|connected to|switch|sw|switch b|switch 2",
     NODE, "", true},
    {TTG_FIELD_SPEED, TTG_SPEED, "the speed",
     "speed|bandwidth|bit rate|data rate|line rate|capacity|geschwindigkeit|d\u00e9bit",
     "rate|bw|throughput|mbps|gbps|mbit s|gbit s", "", "", false},
    {TTG_FIELD_SWITCH_DELAY, TTG_TIME, "the delay of the switches at its ends",
     "switch delay|switch latency|switching delay|processing delay|forwarding delay", "", "", "",
     false},
    {TTG_FIELD_DELAY, TTG_TIME, "the link's delay", "delay|propagation|prop delay", "latency",
     "delay|time", "", false},
    {TTG_FIELD_PLANE, TTG_TEXT, "the plane of its switches", PLANE, "", "id", "", false},
    {TTG_FIELD_STATUS, TTG_TEXT, "whether the row counts", STATUS, "", "", "", false},
    {TTG_FIELD_BIDIRECTIONAL, TTG_TEXT, "whether it runs both ways",
     "bidirectional|bidir|both ways|two way", "duplex|full duplex|direction", "", "", false},
};

static const ttg_term node_terms[] = {
    {TTG_FIELD_TYPE, TTG_TEXT, "the type", "type|kind|role|is switch|typ", "category", "", "",
     true},
    {TTG_FIELD_SWITCH_DELAY, TTG_TIME, "the switch's delay", "delay|latency", "", "", "", false},
    {TTG_FIELD_PLANE, TTG_TEXT, "the switch's plane", PLANE, "", "id", "", false},
    {TTG_FIELD_CUT_THROUGH, TTG_SIZE, "how much of a frame it waits for", "cut through", "",
     "after|size", "bytes", false},
    {TTG_FIELD_SEND_TOGETHER, TTG_TEXT, "whether it has one send instant a frame",
     "send together|sends together", "", "", "", false},
    {TTG_FIELD_IN_ORDER, TTG_TEXT, "whether frames leave in order", "in order|fifo", "", "", "",
     false},
    {TTG_FIELD_TABLE_ENTRIES, TTG_TEXT, "the capacity of its table",
     "table entries|schedule entries|table size", "", "", "", false},
    {TTG_FIELD_BUFFER, TTG_SIZE, "the capacity of its buffer", "buffer|frame memory", "", "size",
     "bytes", false},
    {TTG_FIELD_NAME, TTG_TEXT, "the name", "name", "node|device|host|hostname|equipment|id", "id",
     "", true},
};

/* In TSNKit's tables a link is one cell, and a deadline counts from sending. */
static const ttg_term tsnkit_link_terms[] = {
    {TTG_FIELD_NAME, TTG_TEXT, "a directed link", "link", "", "", "", true},
    {TTG_FIELD_SPEED, TTG_SPEED, "the speed in bit/ns", "rate", "", "", "bit/ns", true},
    {TTG_FIELD_SWITCH_DELAY, TTG_TIME, "the delay of the switch that the link enters, in ns",
     "t proc", "", "", "ns", true},
    {TTG_FIELD_DELAY, TTG_TIME, "the link's delay in ns", "t prop", "", "", "ns", false},
};

static const ttg_term tsnkit_task_terms[] = {
    {TTG_FIELD_NAME, TTG_TEXT, "the name", "stream", "id", "", "", true},
    {TTG_FIELD_FROM, TTG_TEXT, "the source", "src", "", "", "", true},
    {TTG_FIELD_TO, TTG_TEXT, "the destinations", "dst", "", "", "", true},
    {TTG_FIELD_WIRE, TTG_SIZE, "the bytes on the wire", "size", "", "", "bytes", true},
    {TTG_FIELD_PERIOD, TTG_TIME, "the period in ns", "period", "", "", "ns", true},
    {TTG_FIELD_LATENCY, TTG_TIME, "the latency limit in ns", "deadline", "", "", "ns", true},
};

#define TERMS(terms) terms, TTG_COUNT(terms)

const ttg_vocabulary *ttg_vocabulary_of(ttg_table_kind kind) {
    static const ttg_vocabulary vocabularies[] = {
        [TTG_TABLE_NODES] =
            {"a nodes table", "nodes",
             "node|device|switch|switching|processing|forwarding|tech|technological|max",
             TERMS(node_terms)},
        [TTG_TABLE_LINKS] = {"a links table", "links", "link|cable|port|line|wire|transmission|is",
                             TERMS(link_terms)},
        [TTG_TABLE_TSNKIT_TOPOLOGY] = {"TSNKit's topology table", "links", "",
                                       TERMS(tsnkit_link_terms)},
        [TTG_TABLE_MESSAGES] = {"a messages table", "messages",
                                "message|msg|stream|flow|frame|signal|packet|vl|virtual link|max|"
                                "maximum|ethernet|tx|send|transmit|transmission|update|refresh|"
                                "repetition|relative|e2e|end to end|allowed|required|worst case",
                                TERMS(message_terms)},
        [TTG_TABLE_TSNKIT_TASKS] = {"TSNKit's task table", "messages", "",
                                    TERMS(tsnkit_task_terms)},
    };
    return &vocabularies[kind];
}
