/* Every limit of the problem beside the figure that it limits. */

const bytesText = (count) => counted(count, "byte");

/* The earliest send at the source, from the start of the period. */
function departure(report, { hops, cycle }) {
  const offsets = hops.filter((hop) => hop.root === hop).map((hop) => hop.offset);
  return offsets.length > 0 ? cycle * report.integrationCycle + Math.min(...offsets) : null;
}

const rcBound = ({ deliveries }) =>
  deliveries.some(({ bound }) => bound === null) ? null : largest(deliveries, ({ bound }) => bound);

/* `used` is null where it is unknown or has no bound. A release limits from below. */
function listLimits(report) {
  const limits = [];
  const add = (kind, subject, limit, used, format = time) => {
    const slack = kind === "release" ? slackOf(used, limit) : slackOf(limit, used);
    if (limit !== null) limits.push({ kind, subject, limit, used, slack, format });
  };
  for (const message of report.messages) {
    add("release", message, message.release || null, departure(report, message));
    add("deadline", message, message.deadline, message.arrival);
    add("latency", message, message.maxLatency, message.latency);
    add("skew", message, message.maxSkew, message.skew);
  }
  for (const message of report.rcMessages) {
    add("RC latency", message, message.maxLatency, rcBound(message));
  }
  for (const node of report.valid ? report.nodes : []) {
    add("table entries", node, node.tableSize, node.entries, whole);
    add("buffer", node, node.bufferSize, node.buffer, bytesText);
  }
  const share = ({ slack, limit }) => (slack === null ? -Number.MAX_VALUE : slack / (limit || 1));
  const isImplied = ({ kind, limit, subject }) => kind === "deadline" && limit === subject.period;
  return limits.sort((a, b) => isImplied(a) - isImplied(b) || share(a) - share(b));
}

const slackText = ({ slack, format }) =>
  slack === null ? bad("✕ not assured") : flagged(slack, format(slack));

function subjectButton(subject) {
  if (subject.ports) return deviceButton(subject);
  return subject.hops ? messageButton(subject) : subject.name;
}

function limitsSection(report) {
  const limits = listLimits(report);
  if (limits.length === 0) return null;
  const kinds = [...new Set(limits.map(({ kind }) => kind))].sort(collator.compare);
  const leastSlack = (kind) => {
    const rows = limits.filter((limit) => limit.kind === kind);
    const rank = ({ slack }) => slack ?? -Infinity;
    const least = rows.reduce((a, b) => (rank(b) < rank(a) ? b : a));
    return [`Least slack: ${kind}`, slackText(least), `of ${counted(rows.length, "limit")}`];
  };
  const figure = (value, { format }) => format(value);
  return [
    figures(kinds.map(leastSlack)),
    pagedTable("limit", [
      textColumn("Of", ({ subject }) => subject.name, ({ subject }) => subjectButton(subject)),
      textColumn("Limit on", ({ kind }) => kind),
      numberColumn("Limit", ({ limit }) => limit, figure),
      numberColumn("This schedule", ({ used }) => used, figure),
      { ...numberColumn("Slack", ({ slack }) => slack), show: slackText },
    ], limits),
    hint(
      "The tightest come first, by their slack as a share of the limit. A message's figure is " +
        "that of its worst destination and copy. A release and a deadline count from the start " +
        "of the period, and deadlines at its very end come last.",
    ),
  ];
}
