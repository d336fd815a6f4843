/* The sections that are lists: violations, changes against the original, and inputs. */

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
      textColumn("Rule", ({ rule }) => rule, ({ rule }) => html("span", { class: "bad" }, rule)),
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

function changesSection(report) {
  if (!report.incremental) return null;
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

const inputsSection = (report) => [
  plainTable([
    textColumn("Input", (file) => file.role),
    textColumn("File", (file) => file.name),
    textColumn("SHA-256 of the file's bytes", null, (file) => html("code", {}, file.sha256)),
  ], report.files),
  hint(
    `Synchronisation window ${time(report.syncWindow)}, `,
    `clock precision ${time(report.precision)}, tick ${time(report.tick)}. `,
    `Verified and written by ttgap ${report.version}.`,
  ),
];
