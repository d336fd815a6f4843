/* Why the makespan is what it is: the count on the bottleneck, and the chain of waiting frames. */

/* In the order of ttg_wait. */
const WAITS = [
  "nothing: it could go earlier",
  "the start of the cycle's TT part",
  "its release",
  "its pin",
  "its latency limit",
  "its previous hop",
  "the frame ahead on the link",
  "its hop on another port: the node sends on all at once",
  "a frame that must reach the switch's queue first",
  "another copy, by the skew limit",
  "a later frame of the chain: they can only move together",
];

function drawBottleneck(report, { link, cycle, head, tail }) {
  const hops = link.hops.filter((hop) => occursIn(hop, cycle));
  const bars = [
    { from: 0, to: head, style: "other", label: "head" },
    ...hops.map((hop) => hopBar(hop, hop.pinned ? "pinned" : "frame")),
    { from: report.makespan - tail, to: report.makespan, style: "other", label: "tail" },
  ];
  return laneChart(report, `${link.name} in cycle ${cycle}`, trafficView(report), [{
    label: `cycle ${whole(cycle)}`,
    bars,
  }]);
}

function describeCount(report, { scope, counts }) {
  const { link, frames, head, load, tail, bound } = counts[scope];
  const short = report.makespan - bound;
  return [
    `In every schedule ${among(scope)}`,
    report.incremental && " that keeps the pins",
    `, ${counted(frames, "message")} must cross ${link.name}, filling at least ${time(load)} of `,
    `some cycle. That cannot start before ${time(head)}`,
    tail > 0 ? `, and the last frame then needs ${time(tail)} more to finish its route. ` : ". ",
    html("strong", {}, `So no such schedule has a makespan below ${time(bound)}`),
    short === 0
      ? ", which this one meets."
      : `. This one is ${time(short)} longer, which counting alone does not explain.`,
  ];
}

const countTable = (report, counts) =>
  plainTable([
    textColumn("Among schedules with", (count) => SCOPES[counts.indexOf(count)].rivals),
    linkColumn((count) => count.link),
    numberColumn("Messages", (count) => count.frames),
    microsColumn("Least head", (count) => count.head),
    microsColumn("Least load", (count) => count.load),
    microsColumn("Least tail", (count) => count.tail),
    microsColumn("Bound", (count) => count.bound),
    microsColumn("Unexplained", (count) => report.makespan - count.bound),
  ], counts.filter((count) => count.link));

/* A lane for each link, in the order in which the chain reaches them. */
function drawChain(report, chain) {
  const lanes = new Map(chain.map(({ hop }) => [hop.link, { label: hop.link.name, bars: [] }]));
  for (const { hop } of chain) {
    lanes.get(hop.link).bars.push(hopBar(hop, hop.pinned ? "pinned" : "frame"));
  }
  return laneChart(report, "The critical chain", trafficView(report), [...lanes.values()]);
}

const chainTable = (chain) =>
  pagedTable("frame", [
    messageColumn(({ hop }) => hop.message),
    linkColumn(({ hop }) => hop.link),
    numberColumn("First cycle", ({ hop }) => hop.message.cycle),
    microsColumn("Offset", ({ hop }) => hop.offset),
    microsColumn("End", ({ hop }) => hop.end),
    textColumn("Held back by", ({ wait }) => WAITS[wait]),
  ], chain);

function bottleneckSection(report) {
  const { bottleneck } = report;
  if (!bottleneck) return null;
  const { link, cycle, chain, counts } = bottleneck;
  const explained = counts[bottleneck.scope].bound === report.makespan;
  return [
    paragraph(
      explained ? "The bottleneck is " : "By counting, the tightest link is ",
      html("strong", {}, linkButton(link, cycle)),
      `. In cycle ${whole(cycle)}, `,
      bottleneck.busiest ? "its busiest" : "a busy one (there are too many to compare them all)",
      ", the makespan is the sum of:",
    ),
    figures([
      ["Head", time(bottleneck.head), "before its first frame"],
      ["Load", time(bottleneck.load), `sending ${counted(bottleneck.frames, "frame")}`],
      ["Idle", time(bottleneck.idle), "between those frames"],
      ["Tail", time(bottleneck.tail), "after its last frame"],
    ]),
    html("div", { class: "scroll" }, drawBottleneck(report, bottleneck)),
    counts[bottleneck.scope].link && [
      html("h3", {}, "Why it binds"),
      html("p", { id: "count" }, describeCount(report, bottleneck)),
      countTable(report, counts),
    ],
    html("h3", {}, "The critical chain"),
    paragraph(
      "Each of these frames waits for the one before it, and the last ends at the makespan.",
    ),
    html("div", { class: "scroll" }, drawChain(report, chain)),
    chainTable(chain),
  ];
}
