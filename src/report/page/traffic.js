/* The rate-constrained (RC) messages: the bound at each destination, beside its limit. */

const pathText = ({ message, path, reached }) =>
  reached
    ? [message.source, ...path.map((link) => link.to)].map(({ name }) => name).join(" → ")
    : "";

function trafficSection({ rcMessages, rcMessageCount, valid }) {
  if (rcMessageCount === 0) return null;
  if (!valid) return hint("An invalid schedule assures RC messages of nothing.");
  const limit = ({ message }) => message.maxLatency;
  const bound = (delivery) => delivery.bound;
  const room = (row) => (bound(row) === null ? -1e300 : (limit(row) ?? 1e200) - bound(row));
  const rows = rcMessages.flatMap(({ deliveries }) => deliveries).sort((a, b) => room(a) - room(b));
  const count = (test) => whole(rcMessages.filter(test).length);
  return [
    figures([
      [
        "RC messages",
        whole(rcMessages.length),
        `${count((m) => m.maxLatency !== null)} with a limit`,
      ],
      ["May be late", count((message) => !message.met), "a bound above the limit, or no route"],
      ["Without a bound", count((message) => rcBound(message) === null), "overloaded or unreached"],
    ]),
    pagedTable("destination", [
      messageColumn(({ message }) => message),
      ifAny(rows, vlColumn(({ message }) => message)),
      textColumn(
        "Slowest path",
        (row) => pathText(row) || row.node.name,
        (row) => pathText(row) || bad(`✕ no route to ${row.node.name}`),
      ),
      boundColumn("Bound (µs)", bound, micros),
      microsColumn("Limit", limit),
      slackColumn("Slack", limit, bound),
      textColumn(
        "Port that adds most",
        ({ port }) => port?.name ?? "",
        ({ port }) => port && linkButton(port),
      ),
      boundColumn("It adds (µs)", ({ portDelay }) => portDelay, micros),
    ], rows),
    hint(
      "No frame takes longer than its bound from entering the source's queue to its arrival, on " +
        "any plane. A bound above its limit means that the limit is not assured, not that it is " +
        "broken. The bounds hold on the routes of ttgap analyze.",
    ),
  ];
}
