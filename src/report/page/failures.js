/* What the loss of one switch or link cuts off. */

function failuresSection({ valid, failures, messages, rcMessages }) {
  const total = messages.length + rcMessages.length;
  if (!valid || total === 0) return null;
  if (failures.length === 0) {
    return paragraph(
      html("strong", {}, "No single failure of a switch or link cuts off any message. "),
      "Each destination is still reached by another copy.",
    );
  }
  const worstFirst = failures.slice().sort((a, b) => b.cutoffs.length - a.cutoffs.length);
  const cutoffs = worstFirst.flatMap((failure) => failure.cutoffs);
  const exposed = new Set(cutoffs.map(({ message }) => message)).size;
  return [
    figures([
      ["Single points of failure", whole(failures.length), "switches and links"],
      ["Exposed", whole(exposed), "messages that one failure keeps from a destination"],
      ["Protected", whole(total - exposed), "messages that survive every single failure"],
    ]),
    html(
      "div",
      { class: "columns" },
      html(
        "div",
        {},
        pagedTable("failure", [
          textColumn("Failure of", (failure) => failure.name),
          numberColumn("Messages", (failure) => failure.cutoffs.length),
          numberColumn(
            "Deliveries lost",
            (failure) => sum(failure.cutoffs, ({ nodes }) => nodes.length),
          ),
        ], worstFirst),
      ),
      html(
        "div",
        {},
        pagedTable("cut", [
          textColumn("Failure of", ({ failure }) => failure.name),
          messageColumn(({ message }) => message),
          textColumn(
            "No longer reaches",
            ({ nodes }) => nodeNames(nodes),
            ({ nodes }) => fewNames(nodes),
          ),
        ], cutoffs),
      ),
    ),
    hint("A link fails in both directions at once. TT and RC messages are both counted."),
  ];
}
