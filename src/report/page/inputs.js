/* The files that the page is of, and the figures that the schedule rests on. */

const ROLES = {
  problem: "Problem",
  schedule: "Schedule",
  original: "Original schedule",
  previous: "Previous schedule",
  certificate: "Certificate",
};

/* The one value that all have, or the range of their values. */
function spread(items, measure, format) {
  if (items.length === 0) return "none";
  const most = largest(items, measure, -Infinity);
  const least = -largest(items, (item) => -measure(item), -Infinity);
  return least === most ? format(most) : `${format(least)} to ${format(most)}`;
}

function settingsOf(report) {
  const { nodes, links, messages } = report;
  const switches = nodes.filter((node) => node.isSwitch);
  const delay = (item) => item.delay;
  return [
    ["Integration cycle", time(report.integrationCycle), "divides every period"],
    ["Synchronisation window", time(report.syncWindow), "kept free at the start of each cycle"],
    ["Clock precision", time(report.precision), "added to the wait in each switch"],
    ["Tick", time(report.tick), "every offset is a multiple of it"],
    ["Switch delay", spread(switches, delay, time), "each is under Devices"],
    ["Link delay", spread(links, delay, time), "each is under Network"],
    ["Link speed", spread(links, (link) => link.speed, speed), "each is under Network"],
    ["Period", spread(messages, (message) => message.period, time), "each is under Messages"],
    [
      "Frame on the wire",
      spread(messages, (message) => message.bytes, bytesText),
      "with its preamble and the gap after it",
    ],
    report.rcMessageCount > 0 &&
    [
      "Best-effort frame",
      bytesText(report.bestEffortBytes),
      "the longest that can delay an RC frame",
    ],
  ].filter(Boolean);
}

const rcInputs = (messages) => [
  html("h3", {}, "RC messages"),
  pagedTable("RC message", [
    messageColumn((message) => message),
    ifAny(messages, vlColumn((message) => message)),
    ifAny(messages, textColumn("Planes", copiesText)),
    textColumn("Source", (message) => message.source.name),
    numberColumn("Wire bytes", (message) => message.bytes),
    numberColumn("BAG", (message) => message.period, time),
    numberColumn("Jitter", (message) => message.jitter, time),
    numberColumn("Priority", (message) => message.priority),
    textColumn("Route", (message) => (message.routeGiven ? "given" : "chosen")),
  ], messages),
];

function inputsSection(report) {
  const digestTable = (id, title, key) =>
    html(
      "div",
      { id },
      plainTable([
        textColumn("Input", (file) => ROLES[file.role]),
        textColumn("File", (file) => file.name),
        textColumn(title, null, (file) => html("code", {}, file[key])),
      ], report.files.filter((file) => file[key])),
    );
  return [
    digestTable("bytes", "SHA-256 of the file's bytes, as sha256sum gives it", "sha256"),
    digestTable("meanings", "Digest of the meaning, as a certificate has it", "meaning"),
    hint(
      "The digest of the meaning is the same for every spelling of a file, and leaves out what " +
        "bears on no schedule's validity. ttgap-check prints both kinds. ",
      `Verified and written by ttgap ${report.version}.`,
    ),
    html(
      "div",
      { id: "settings" },
      plainTable(
        ["Setting", "Value", "Remark"].map((title, index) =>
          textColumn(title, (row) => row[index])
        ),
        settingsOf(report),
      ),
    ),
    report.rcMessages.length > 0 && rcInputs(report.rcMessages),
  ];
}
