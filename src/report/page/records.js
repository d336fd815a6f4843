/* The sections that are lists: violations, and changes against an earlier schedule. */

function violationsSection(report) {
  if (report.valid) return null;
  const counts = new Map();
  for (const { rule } of report.violations) counts.set(rule, (counts.get(rule) ?? 0) + 1);
  const targets = ({ messages, link }) =>
    present([
      messages.map(messageButton),
      link && nameButton(link, () => showLink(link, sharedCycle(messages))),
    ]);
  return [
    paragraph(
      "Rules broken: ",
      [...counts].map(([rule, count]) => `${rule} (${whole(count)})`).join(", "),
      ".",
    ),
    [...counts.values()].includes(report.mostViolationsOfARule) &&
    hint(`The list stops at ${whole(report.mostViolationsOfARule)} violations of one rule.`),
    pagedTable("violation", [
      textColumn("Rule", ({ rule }) => rule, ({ rule }) => bad(rule)),
      textColumn("What is wrong", ({ text }) => text),
      textColumn(
        "Show",
        ({ link }) => link?.name ?? "",
        (violation) => targets(violation).map((target) => html("div", {}, target)),
      ),
    ], report.violations),
    report.undrawnHops > 0 && hint(
      `The drawings and tables below leave out ${counted(report.undrawnHops, "hop")}: `,
      "of unknown or repeated messages, on unknown links, in cycles out of range, ",
      "or far outside the cycle.",
    ),
  ];
}

function pinsPart(report) {
  const count = (change) =>
    report.messages.filter((message) => changeOf(message) === change).length;
  const changed = report.messages.filter((message) => changeOf(message) !== "pinned");
  const hops = (message, pinned) => message.hops.filter((hop) => hop.pinned === pinned).length;
  return [
    figures([
      ["Pinned", whole(count("pinned")), "messages with every hop pinned"],
      ["Extended", whole(count("extended")), "keep their pins and add hops"],
      ["New", whole(count("new")), "not in the original"],
      ["Dropped", whole(report.droppedMessages), "only in the original"],
      ...(report.valid
        ? []
        : [["Pins broken", whole(count("pins broken")), "differ from the original"]]),
    ]),
    changed.length > 0 && pagedTable("message", [
      messageColumn((message) => message),
      textColumn("Change", changeOf),
      numberColumn("Pinned hops", (message) => hops(message, true)),
      numberColumn("New hops", (message) => hops(message, false)),
    ], changed),
    report.notes.length > 0 && [
      html("h3", {}, "Dropped pins and changed frames"),
      pagedTable("note", [textColumn("Note", (note) => note)], report.notes),
    ],
  ];
}

function impactPart({ diff, files, messages, nodes }) {
  const count = (kind) => whole(diff.messages.filter((change) => change.kind === kind).length);
  const named = (role) => files.find((file) => file.role === role);
  const device = (change) => change.node === null ? change.name : deviceButton(nodes[change.node]);
  return html(
    "div",
    { id: "impact" },
    html("h3", {}, `Impact, against ${(named("previous") ?? named("original")).name}`),
    figures([
      ["Unchanged", whole(diff.unchanged), "messages"],
      ["Moved", count("moved"), "differ in cycle, route or times"],
      ["Added", count("added"), "only in this schedule"],
      ["Removed", count("removed"), "only in the earlier one"],
      ["Devices", whole(diff.devices.length), "whose tables change"],
    ]),
    diff.messages.length > 0 && html(
      "div",
      { class: "columns" },
      html(
        "div",
        {},
        pagedTable("message", [
          messageColumn((change) => messages[change.message] ?? change),
          textColumn("Change", (change) => change.kind),
          textColumn("What differs", (change) => change.aspects.join(", ")),
        ], diff.messages),
      ),
      html(
        "div",
        {},
        pagedTable("device", [
          textColumn("Device", (change) => change.name, device),
          numberColumn("Changed sends", (change) => change.sends),
          numberColumn("Changed receipts", (change) => change.receives),
        ], diff.devices),
      ),
    ),
  );
}

const changesSection = (report) =>
  report.diff && [
    report.incremental && html("div", { id: "pins" }, pinsPart(report)),
    impactPart(report),
  ];
