/* The rules that were checked, and what the page takes on trust. */

const anyMessage = (test) => (report) => report.messages.some(test);
const anyNode = (test) => (report) => report.nodes.some(test);

/* Each has its name, its statement and, unless it always does, whether it applies. */
const RULES = [
  [
    "completeness",
    "Every message appears exactly once, in a cycle of its period, and nothing else appears.",
  ],
  [
    "route",
    "A message's hops form a tree from its source to its destinations. Only switches forward, and a given route is kept.",
  ],
  [
    "precedence",
    "A switch sends a frame no sooner than its delay and the clock precision after the frame is ready there, and ends it no sooner than those two after it has wholly arrived.",
  ],
  [
    "compactness",
    "A frame's whole transit lies in one integration cycle, after the synchronisation window.",
  ],
  ["tick", "Every offset is a multiple of the tick."],
  ["release", "No frame leaves its source before its release."],
  ["deadline", "Every frame reaches each destination by its deadline."],
  [
    "latency",
    "No frame takes longer to a destination than its limit.",
    anyMessage((m) => m.maxLatency !== null),
  ],
  ["contention", "Two frames on one link never overlap in a cycle that they share."],
  [
    "redundancy",
    "Every copy is there, on its plane if it has one, and no two copies share a switch or a link.",
    anyMessage((m) => m.copies > 1 || m.planes.length > 0),
  ],
  [
    "skew",
    "The copies reach each destination within the skew limit of each other.",
    anyMessage((m) => m.maxSkew !== null),
  ],
  [
    "together",
    "A device with one send instant sends a frame on all its ports at once.",
    anyNode((node) => node.together),
  ],
  [
    "order",
    "Frames leave each port of a first-in, first-out switch in the order in which they were ready, which they were at least the clock precision, or 1 ns, apart.",
    anyNode((node) => node.inOrder),
  ],
  [
    "compatibility",
    "Every cycle and hop that the original pins is kept exactly.",
    (report) => report.incremental,
  ],
  [
    "claim",
    "The integration cycle, makespan, gap, periods and durations that the schedule states are true.",
  ],
];

const ASSUMPTIONS = [
  ["The problem file describes the network truly: no delay is longer, no link slower and no frame larger than it says."],
  ["The clocks stay synchronised to within the stated precision. Synchronisation frames keep to their window."],
  ["Each end system has a frame ready at its send time. Delays within end systems are not counted."],
  ["No frame is lost or corrupted, and none is pre-empted. Other traffic starts only if it ends before the next TT frame or synchronisation window (timely block)."],
  ["A switch that is not marked first in, first out can hold frames and send them in any order."],
  [
    "One switch or link fails at a time, and falls silent. A destination takes whichever copy arrives.",
    anyMessage((m) => m.copies > 1),
  ],
  [
    "Each RC source keeps to its bandwidth allocation gap (BAG) and jitter. RC frames are stored and forwarded, by priority and then in order, and no queue overflows.",
    (report) => report.rcMessageCount > 0,
  ],
];

function rulesSection(report) {
  const outcome = ([name, , applies]) => {
    const count = sum(report.violations, ({ rule }) => Number(rule === name));
    if (count > 0) return bad(`✕ ${counted(count, "violation")}`);
    if (applies && !applies(report)) return "does not apply";
    return report.valid ? "✓ holds" : "no violation found";
  };
  return [
    plainTable([
      textColumn("Rule", null, ([name]) => html("code", { class: "word" }, name)),
      textColumn("Statement", ([, statement]) => statement),
      { ...textColumn("Outcome", outcome), class: "word" },
    ], RULES),
    html("h3", {}, "Assumptions"),
    html(
      "ul",
      {},
      ASSUMPTIONS.filter(([, applies]) => applies?.(report) ?? true)
        .map(([text]) => html("li", {}, text)),
    ),
  ];
}
