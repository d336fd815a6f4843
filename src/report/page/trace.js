/* One message, hop by hop along its route. */

/* When the switch could send the frame on, were the link free. One that cuts through may start
 * once the frame is ready, but cannot end before the last bit has come. */
function readyAt(report, { parent, duration }) {
  const ready = parent.readyAfter === undefined
    ? parent.arrival
    : Math.max(parent.offset + parent.readyAfter, parent.arrival - duration);
  return ready + parent.link.to.delay + report.precision;
}

function hopLane(report, hop) {
  const others = hop.link.hops.filter((other) =>
    other !== hop && everMeet(other.message, hop.message)
  );
  const bars = others.map((other) => ({ ...hopBar(other, "other"), overlaid: true }));
  if (hop.parent) {
    const ready = readyAt(report, hop);
    const from = ready - hop.parent.link.delay - hop.link.from.delay - report.precision;
    for (const bar of bars) if (bar.to > from && bar.from < hop.offset) bar.label = null;
    bars.push(
      {
        from,
        to: ready,
        style: "delay",
        slim: true,
        label: `delays: ${time(ready - from)}`,
      },
      {
        from: ready,
        to: hop.offset,
        style: "wait",
        slim: true,
        label: `waits ${time(hop.offset - ready)}`,
      },
    );
  }
  bars.push(hopBar(hop, hop.faulty ? "faulty" : "traced"));
  return { label: hop.link.name, remark: copyName(hop) && `copy ${copyName(hop)}`, bars };
}

function drawRoute(report, message) {
  const from = -largest(message.hops, (hop) => -hop.offset, -Infinity);
  const to = largest(message.hops, (hop) => hop.arrival, -Infinity);
  const margin = 0.08 * (to - from);
  const start = message.cycle * report.integrationCycle;
  const view = { from: Math.max(from - margin, Math.min(from, 0)), to: to + margin };
  const lanes = message.hops.map((hop) => hopLane(report, hop));
  return [
    html(
      "div",
      { class: "scroll" },
      laneChart(report, `The hops of ${message.name}`, view, lanes, [
        message.release > 0 && { at: message.release - start, label: "release" },
        message.deadline < message.period && { at: message.deadline - start, label: "deadline" },
      ]),
    ),
    legend([
      ["traced", "this message"],
      message.violations.length > 0 && ["faulty", "in a violation"],
      ["delay", "link and switch delays, clock precision"],
      ["wait", "waiting in the switch"],
      ["other", "frames that share a cycle with it"],
      ...bandLegend(report),
    ]),
  ];
}

const describeMessage = (message) => [
  html("strong", {}, message.name),
  message.vlId !== null && ` (VL ${message.vlId})`,
  `: ${counted(message.bytes, "byte")} on the wire from ${message.source.name}`,
  ` every ${time(message.period)}`,
  message.cycle !== null && `, first in cycle ${whole(message.cycle)}`,
  `. Release ${time(message.release)}, deadline ${time(message.deadline)}`,
  message.maxLatency !== null && `, latency at most ${time(message.maxLatency)}`,
  message.maxSkew !== null && `, skew at most ${time(message.maxSkew)}`,
  message.routeGiven ? ". Its route is given." : ".",
];

function drawTrace(report, message) {
  const hopColumns = [
    textColumn(
      "Hop",
      (hop) => hop.link.name,
      (hop) => [linkButton(hop.link, message.cycle), hop.pinned && " (pinned)"],
    ),
    ifAny(message.hops, textColumn("Copy", copyName)),
    ifAny(message.hops, textColumn("Ports", (hop) => portsText(hop.link))),
    microsColumn("Offset", (hop) => hop.offset),
    microsColumn("Duration", (hop) => hop.duration),
    numberColumn(
      "Waited (µs)",
      (hop) => (hop.parent ? hop.offset - readyAt(report, hop) : null),
      slack,
    ),
  ];
  const { deliveries } = message;
  const measured = (title, key, slackTitle, limit) => [
    ifAny(deliveries, microsColumn(title, (delivery) => delivery[key])),
    ifAny(deliveries, slackColumn(slackTitle, () => limit, (delivery) => delivery[key])),
  ];
  const deliveryColumns = [
    textColumn(
      "Destination",
      ({ node, latency }) => node.name + (latency === null ? " (not reached)" : ""),
    ),
    measured("Arrival", "arrival", "Deadline slack", message.deadline),
    measured("Latency", "latency", "Latency slack", message.maxLatency),
    measured("Skew", "skew", "Skew slack", message.maxSkew),
  ];
  return [
    paragraph(describeMessage(message)),
    message.violations.slice(0, SCREEN_ROWS).map(({ rule, text }) =>
      paragraph(bad(`✕ ${rule}: `), text)
    ),
    message.hops.length > 0 ? drawRoute(report, message) : hint("It has no hop that can be drawn."),
    pagedTable("hop", hopColumns, message.hops),
    pagedTable("destination", deliveryColumns, deliveries),
  ];
}

function traceSection(report) {
  const { messages } = report;
  if (messages.length === 0) return null;
  const trace = html("div", {});
  const step = (by) =>
    select({ message: messages[modulo(selection.message.index + by, messages.length)] });
  selection.watchers.push(({ message }) => message && fill(trace, drawTrace(report, message)));
  return [
    html(
      "div",
      { class: "controls" },
      button("Previous message", () => step(-1)),
      button("Next message", () => step(1)),
      button("Choose from the table", () => goTo("messages")),
    ),
    trace,
  ];
}
