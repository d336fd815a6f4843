/* The schedule by device: what each must hold, and the send table of the one that is chosen. */

const MOST_PORT_LANES = 48;

const switchingText = (node) =>
  present([
    node.isSwitch &&
    (node.cutThrough ? `cuts through after ${bytesText(node.cutThrough)}` : "stores and forwards"),
    node.together && "one send instant",
    node.inOrder && "first in, first out",
  ]).join("; ");

const portName = (link) => (link.fromPort ? `${link.fromPort} → ${link.to.name}` : link.to.name);

function drawPorts(report, node) {
  const ports = node.ports.filter((link) => link.hops.length > 0);
  const lanes = ports.slice(0, MOST_PORT_LANES).map((link) => ({
    label: portName(link),
    remark: percent(link.load),
    bars: link.hops.map((hop) => ({ ...hopBar(hop, "frame"), overlaid: true })),
  }));
  return [
    html(
      "div",
      { class: "scroll" },
      laneChart(report, `The ports of ${node.name}`, trafficView(report), lanes),
    ),
    hint(
      "A lane for each port that sends, with all cycles overlaid, and its load.",
      ports.length > lanes.length && ` Only the first ${MOST_PORT_LANES} are drawn.`,
    ),
  ];
}

function sendTable(node) {
  const hops = node.ports.flatMap((link) => link.hops).sort((a, b) => a.offset - b.offset);
  const origin = ({ parent }) =>
    parent ? parent.link.from.name + (parent.link.toPort && ` → ${parent.link.toPort}`) : "";
  return pagedTable("send", [
    messageColumn((hop) => hop.message),
    ifAny(hops, vlColumn((hop) => hop.message)),
    ifAny(hops, textColumn("Copy", copyName)),
    ifAny(hops, textColumn("Received from", origin)),
    textColumn(
      "Sent to",
      (hop) => portName(hop.link),
      ({ link, message }) =>
        nameButton({ name: portName(link) }, () => showLink(link, message.cycle)),
    ),
    numberColumn("Period", (hop) => hop.message.period, time),
    numberColumn("First cycle", (hop) => hop.message.cycle),
    microsColumn("Offset", (hop) => hop.offset),
    microsColumn("Duration", (hop) => hop.duration),
  ], hops);
}

const sendCount = (node) => sum(node.ports, (link) => link.hops.length);

const drawDevice = (report, node) => [
  html("h3", {}, `The sends of ${node.name}`),
  sendCount(node) > 0 ? [drawPorts(report, node), sendTable(node)] : hint("It sends no TT frame."),
];

function useColumns(nodes) {
  const against = (size, used, text) => flagged(slackOf(size, used) ?? 0, text);
  return [
    {
      ...boundColumn("Table entries", (node) => node.entries),
      show: ({ entries, tableSize }) =>
        entries === null ? "too many to count" : against(tableSize, entries, whole(entries)),
    },
    ifAny(nodes, numberColumn("Table holds", (node) => node.tableSize)),
    numberColumn(
      "Peak buffer (bytes)",
      (node) => node.buffer,
      (bytes, node) =>
        against(node.bufferSize, bytes, (node.bufferIsExact ? "" : "≤ ") + whole(bytes)),
    ),
    ifAny(nodes, numberColumn("Buffer holds", (node) => node.bufferSize)),
  ];
}

function devicesSection(report) {
  const nodes = report.nodes.slice().sort((a, b) => sendCount(b) - sendCount(a));
  if (nodes.length === 0) return null;
  const device = html("div", { id: "device" });
  selection.watchers.push(({ node }) => node && fill(device, drawDevice(report, node)));
  return [
    pagedTable("device", [
      textColumn("Device", (node) => node.name, deviceButton),
      textColumn("Type", (node) => (node.isSwitch ? "switch" : "endpoint")),
      ifAny(nodes, textColumn("Plane", (node) => node.plane ?? "")),
      textColumn("Forwarding", switchingText),
      numberColumn("Delay", (node) => (node.isSwitch ? node.delay : null), time),
      numberColumn("Sends", sendCount),
      report.valid && useColumns(nodes),
    ], nodes),
    hint(
      "Table entries are a device's sends in a cluster cycle, one for each message, copy and " +
        "distinct offset. The buffer holds TT frames from their first bit in to their last bit out.",
    ),
    device,
  ];
}
