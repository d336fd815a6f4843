/* The table of messages. */

const flagged = (value, text) => (value < 0 ? bad(`✕ ${text}`) : text);
const slack = (ns) => flagged(ns, micros(ns));
const slackColumn = (title, limit, used) =>
  numberColumn(`${title} (µs)`, (row) => slackOf(limit(row), used(row)), slack);
const vlColumn = (message) => numberColumn("VL", (row) => message(row).vlId, String);

/* The planes of a message's copies, or their number; nothing for one copy on no plane. */
const copiesText = ({ planes, copies }) => planes.join(", ") || (copies > 1 ? `${copies}` : "");
const copyName = ({ message, copy }) =>
  message.planes[copy] ?? (message.copies > 1 ? `${copy}` : "");
const nodeNames = (nodes) => nodes.map((node) => node.name).join(", ");
const brokenRules = (message) =>
  [...new Set(message.violations.map(({ rule }) => rule))].join(", ");

function fewNames(nodes) {
  if (nodes.length <= 2) return nodeNames(nodes);
  return html(
    "span",
    { title: nodeNames(nodes) },
    `${nodes[0].name} and ${whole(nodes.length - 1)} more`,
  );
}

function messagesSection(report) {
  const { messages } = report;
  const latency = (message) => message.latency;
  if (messages.length === 0) return null;
  return [
    hint(
      "Latency runs from the first hop's offset to the arrival. Slack is what is left of the " +
        "limit. Each is that of the worst destination and copy.",
    ),
    pagedTable("message", [
      messageColumn((message) => message),
      ifAny(messages, vlColumn((message) => message)),
      ifAny(messages, textColumn("Copies", copiesText)),
      textColumn("Source", (message) => message.source.name),
      textColumn(
        "Destinations",
        (message) => nodeNames(message.destinations),
        (message) => fewNames(message.destinations),
      ),
      numberColumn("Wire bytes", (message) => message.bytes),
      numberColumn("Period", (message) => message.period, time),
      numberColumn("First cycle", (message) => message.cycle),
      microsColumn("Latency", latency),
      ifAny(messages, slackColumn("Latency slack", (message) => message.maxLatency, latency)),
      slackColumn("Deadline slack", (message) => message.deadline, (message) => message.arrival),
      report.incremental && textColumn("Change", changeOf),
      !report.valid &&
      textColumn(
        "Breaks",
        brokenRules,
        (message) => bad(brokenRules(message)),
      ),
    ], messages),
  ];
}
