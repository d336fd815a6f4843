/* The table of messages. */

const slack = (ns) => (ns < 0 ? html("span", { class: "bad" }, `✕ ${micros(ns)}`) : micros(ns));
const slackColumn = (title, key) => numberColumn(`${title} (µs)`, (row) => row[key], slack);
const nodeNames = (nodes) => nodes.map((node) => node.name).join(", ");
const brokenRules = (message) =>
  [...new Set(message.violations.map(({ rule }) => rule))].join(", ");

const latencyColumns = (limited) => [
  microsColumn("Latency", (row) => row.latency),
  limited && slackColumn("Latency slack", "latencySlack"),
  slackColumn("Deadline slack", "deadlineSlack"),
];

function fewNames(nodes) {
  if (nodes.length <= 2) return nodeNames(nodes);
  return html(
    "span",
    { title: nodeNames(nodes) },
    `${nodes[0].name} and ${whole(nodes.length - 1)} more`,
  );
}

function messagesSection(report) {
  if (report.messages.length === 0) return null;
  return [
    hint(
      "Latency runs from the first hop's offset to the arrival. Slack is what is left of the " +
        "limit. Each is that of the worst destination.",
    ),
    pagedTable("message", [
      messageColumn((message) => message),
      textColumn("Source", (message) => message.source.name),
      textColumn(
        "Destinations",
        (message) => nodeNames(message.destinations),
        (message) => fewNames(message.destinations),
      ),
      numberColumn("Wire bytes", (message) => message.bytes),
      numberColumn("Period", (message) => message.period, time),
      numberColumn("First cycle", (message) => message.cycle),
      ...latencyColumns(report.messages.some((message) => message.maxLatency !== null)),
      report.incremental && textColumn("Change", changeOf),
      !report.valid &&
      textColumn(
        "Breaks",
        brokenRules,
        (message) => html("span", { class: "bad" }, brokenRules(message)),
      ),
    ], report.messages),
  ];
}
