/* The topology as a weather map: each direction of a cable is an arrow as wide as its load. */

const MOST_DRAWN_NODES = 300;
const MOST_NAMED_NODES = 90;
const LABELLED_LINKS = 12;

function nodeBox(node, named) {
  const name = named ? fitText(node.name, 130) : "";
  const size = node.isSwitch ? 1.15 : 1;
  const [width, height] = named ? [textWidth(name) + 14, 20] : [8, 8];
  return { name, width: size * width, height: size * height };
}

function drawNode(node, { x, y }, { name, width, height }) {
  const style = node.isSwitch ? "switch" : "endpoint";
  const rx = node.isSwitch ? 2 : height / 2;
  return [
    svg(
      "rect",
      {
        class: style,
        "data-node": node.index,
        x: x - width / 2,
        y: y - height / 2,
        width,
        height,
        rx,
      },
      svg("title", {}, `${node.name} (${style})`),
    ),
    svg("text", { class: `middle on-${style}`, x, y }, name),
  ];
}

/* From the sender's centre to halfway between the two nodes' edges. */
function arrowGeometry(from, to, fromBox, toBox) {
  const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
  const [ux, uy] = [(to.x - from.x) / length, (to.y - from.y) / length];
  const edge = ({ width, height }) =>
    Math.min(width / Math.abs(ux), height / Math.abs(uy), length) / 2;
  const at = (
    along,
    across = 0,
  ) => [from.x + along * ux - across * uy, from.y + along * uy + across * ux];
  return { at, start: edge(fromBox), tip: (length + edge(fromBox) - edge(toBox)) / 2, length };
}

/* A link with no way back has the whole cable to itself. */
function drawArrow(link, { at, tip, length }, half, oneWay) {
  const neck = Math.max(0, tip - 4 - 1.6 * half);
  const side = [[0, half], [neck, half], [neck, half + 2.5]];
  const outline = [...side, [tip, 0], ...side.map(([along, across]) => [along, -across]).reverse()];
  const line = (style, from, to) =>
    svg("polyline", { class: style, points: [at(from), at(to)].join(" ") });
  return svg(
    "g",
    { "data-link": link.index },
    svg("title", {}, `${link.name}: load ${percent(link.load)}`),
    line("reach", 0, tip),
    oneWay && line("marker", tip, length),
    svg("polygon", { points: outline.map((point) => at(...point)).join(" ") }),
  );
}

const overlap = (a, b) =>
  2 * Math.abs(a.x - b.x) < a.width + b.width && 2 * Math.abs(a.y - b.y) < a.height + b.height;

/* On or beside the arrow, at the first place that nothing has taken. */
function drawLoad(link, { at, start, tip }, taken) {
  const text = percent(link.load);
  const middle = (start + tip - 6) / 2;
  const box = (tip - start > 60 ? [0, 16, -16] : [16, -16, 28, -28])
    .map((across) => at(middle, across))
    .map(([x, y]) => ({ x, y, width: textWidth(text) + 6, height: 15 }))
    .find((place) => !taken.some((other) => overlap(place, other)));
  if (!box || link.load === 0) return null;
  taken.push(box);
  const { x, y, width, height } = box;
  return [
    svg("rect", { class: "tag", x: x - width / 2, y: y - height / 2, width, height, rx: 3 }),
    svg("text", { class: "middle", x, y }, text),
  ];
}

function drawTopology(report, nodes) {
  const named = nodes.length <= MOST_NAMED_NODES;
  const fewSwitches = nodes.filter((node) => node.isSwitch).length <= MOST_NAMED_NODES / 2;
  const boxes = new Map(
    nodes.map((node) => [node, nodeBox(node, named || (fewSwitches && node.isSwitch))]),
  );
  const links = report.linksByLoad.filter(({ from, to }) => boxes.has(from) && boxes.has(to));
  const height = clamp(Math.round(115 * Math.sqrt(nodes.length)), 160, 760);
  const points = layOut(nodes, links, { width: CHART_WIDTH, height });
  const ends = new Set(links.map(({ from, to }) => `${from.index} ${to.index}`));
  const geometry = ({ from, to }) =>
    arrowGeometry(points.get(from), points.get(to), boxes.get(from), boxes.get(to));
  const arrows = links.map((link) => {
    const half = 0.6 + (named ? 6 : 3) * (link.load / links[0].load || 0);
    return drawArrow(link, geometry(link), half, !ends.has(`${link.to.index} ${link.from.index}`));
  });
  const taken = nodes.map((node) => ({ ...points.get(node), ...boxes.get(node) }));
  const mark = () => {
    const route = new Set(selection.message?.hops.map((hop) => hop.link));
    links.forEach((link, index) => {
      const styles = [
        link.load === 0 && "idle",
        route.has(link) && "on-route",
        link === selection.link && "shown",
      ];
      arrows[index].lastChild.setAttribute("class", present(["arrow", styles]).join(" "));
    });
  };
  selection.watchers.push(mark);
  mark();
  return html(
    "div",
    { class: "scroll" },
    chart(
      height,
      "The topology; the table of links has its figures",
      arrows,
      links.slice(0, LABELLED_LINKS).map((link) => drawLoad(link, geometry(link), taken)),
      nodes.map((node) => drawNode(node, points.get(node), boxes.get(node))),
    ),
  );
}

function topology(report, members) {
  const all = members.length <= MOST_DRAWN_NODES;
  const nodes = all ? members : members.filter((node) => node.isSwitch);
  if (nodes.length === 0 || nodes.length > MOST_DRAWN_NODES) {
    return hint("The network is too large to draw.");
  }
  return [
    drawTopology(report, nodes),
    legend([
      ["switch", "switch"],
      all && ["endpoint", "endpoint"],
      ["arrow", "link, as wide as its load"],
      ["arrow shown", "link in the timeline"],
      ["arrow on-route", "route of the traced message"],
    ]),
    !all && hint("There are too many endpoints to draw."),
  ];
}

/* Endpoints hang on every plane, which tangles a drawing of them all: so one plane at a time. */
function topologyByPlane(report) {
  if (report.planes.length < 2) return topology(report, report.nodes);
  const area = html("div", {});
  const drawings = [];
  const options = [...report.planes, "all planes"];
  const chooser = html(
    "select",
    { onchange: () => show(chooser.selectedIndex) },
    options.map((name) => html("option", {}, shorten(name, 50))),
  );

  function show(index) {
    const plane = report.planes[index];
    const members = report.nodes.filter((node) => !plane || [plane, null].includes(node.plane));
    chooser.selectedIndex = index;
    fill(area, drawings[index] ??= topology(report, members));
  }

  show(0);
  selection.watchers.push(({ link }) => {
    const plane = link?.from.plane ?? link?.to.plane;
    if (plane && report.planes[chooser.selectedIndex]) show(report.planes.indexOf(plane));
  });
  return [html("div", { class: "controls" }, html("label", {}, "Plane ", chooser)), area];
}

const portsText = ({ fromPort, toPort }) =>
  fromPort || toPort ? `${fromPort || "?"}\u00a0→\u00a0${toPort || "?"}` : "";

const meter = (share) => [
  percent(share),
  html("span", { class: "meter" }, html("span", { style: `width: ${100 * Math.min(share, 1)}%` })),
];

function networkSection(report) {
  if (report.links.length === 0) return null;
  const stretch = report.integrationCycle / (report.makespan || 1);
  return [
    topologyByPlane(report),
    html("h3", {}, "Links"),
    pagedTable("link", [
      linkColumn((link) => link),
      ifAny(report.links, textColumn("Ports", portsText)),
      numberColumn("Speed", (link) => link.speed, speed),
      numberColumn("Messages", (link) => link.hops.length),
      microsColumn("Last frame ends", (link) => link.end || null),
      numberColumn("Load", (link) => link.load, percent),
      report.valid && numberColumn("Share of the TT part", (link) => link.load * stretch, meter),
      report.valid && microsColumn("Gap", (link) => link.gap),
      report.rcMessages.length > 0 && boundColumn("RC backlog (bytes)", (link) => link.backlog),
      numberColumn("Delay", (link) => link.delay, time),
    ], report.linksByLoad),
    hint(
      "Load is the share of all time in which a link sends TT frames. The TT part of a cycle " +
        "lasts until the makespan. A link's gap is the cycle less the end of its last frame.",
    ),
  ];
}
