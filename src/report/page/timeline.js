/* One link's frames, with integration cycles as rows. Only the rows in view are worked out, so
 * the length of the cluster cycle does not matter. */

const TIMELINE_ROWS = 12;

/* Up to a page of cycles from `start`, forwards or backwards. Where the cluster cycle does not
 * fit on one page, cycles in which the link is idle are skipped. */
function cyclesFrom(report, link, start, direction) {
  if (report.clusterCycles <= TIMELINE_ROWS) return [...Array(report.clusterCycles).keys()];
  const cycles = [];
  for (let cycle = start; cycles.length < TIMELINE_ROWS; cycle += direction) {
    const wait = ({ message }) => modulo(direction * (message.cycle - cycle), message.every);
    cycle += direction * link.hops.reduce((least, hop) => Math.min(least, wait(hop)), Infinity);
    if (cycle < 0 || cycle >= report.clusterCycles) break;
    cycles.push(cycle);
  }
  return cycles;
}

function cycleLane(link, cycle) {
  const hops = link.hops.filter((hop) => occursIn(hop, cycle));
  return {
    label: `cycle ${whole(cycle)}`,
    remark: `${micros(sum(hops, (hop) => hop.duration))} µs busy`,
    bars: hops.map((hop) => hopBar(hop, hopStyle(hop))),
  };
}

const overlaidLane = (link) => ({
  label: "any cycle",
  strong: true,
  bars: link.hops.map((hop) => ({ ...hopBar(hop, hopStyle(hop)), label: null, overlaid: true })),
});

function describeLink(report, link) {
  const repeat = repeatOf(link.hops.map((hop) => hop.message));
  return [
    html("strong", {}, link.name),
    `, ${speed(link.speed)}: ${counted(link.hops.length, "message")}, load ${percent(link.load)}.`,
    link.hops.length > 0 && ` Its traffic repeats after ${cyclesText(repeat)}.`,
    report.clusterCycles > TIMELINE_ROWS && " Cycles in which it is idle are left out.",
  ];
}

/* Calls pan(share of the view) on a drag, and zoom(factor, share) on Ctrl and the wheel. */
function followPointer(area, pan, zoom) {
  let last = null;
  const shareAt = ({ clientX }) => {
    const { left, right } = area.firstChild.scale;
    const box = area.firstChild.getBoundingClientRect();
    return (((clientX - box.left) / box.width) * CHART_WIDTH - left) / (right - left);
  };
  area.addEventListener("pointerdown", (event) => (last = event));
  area.addEventListener("pointermove", (event) => {
    if (!last || event.buttons !== 1) return;
    // A hand that trembles during a click is not dragging.
    if (last.type === "pointerdown" && Math.abs(event.clientX - last.clientX) < 4) return;
    area.setPointerCapture(event.pointerId);
    pan(shareAt(last) - shareAt(event));
    last = event;
  });
  area.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoom(event.deltaY < 0 ? 0.8 : 1.25, clamp(shareAt(event), 0, 1));
  }, { passive: false });
}

function timelineSection(report) {
  if (report.links.length === 0) return null;
  const home = trafficView(report);
  const all = { from: home.from, to: Math.max(report.integrationCycle, report.makespan) };
  let [view, cycles] = [home, []];

  const caption = html("p", { role: "status" });
  const area = html("div", {
    class: "scroll zoomable",
    tabindex: 0,
    role: "group",
    "aria-label": "Timeline",
    onkeydown: press,
  });
  const chooser = html(
    "select",
    { onchange: () => select({ link: report.links[chooser.value] }) },
    report.linksByLoad.map((link) =>
      html("option", { value: link.index }, `${shorten(link.name, 50)} (${percent(link.load)})`)
    ),
  );
  const firstCycle = html("input", {
    type: "number",
    min: 0,
    max: report.clusterCycles - 1,
    onchange: () => startAt(Math.floor(Number(firstCycle.value))),
  });

  function draw() {
    const { link } = selection;
    const lanes = cycles.map((cycle) => cycleLane(link, cycle));
    if (report.clusterCycles > 1) lanes.unshift(overlaidLane(link));
    fill(area, laneChart(report, `Frames on ${link.name}`, view, lanes));
  }

  function startAt(cycle) {
    const start = clamp(cycle, 0, report.clusterCycles - 1);
    cycles = cyclesFrom(report, selection.link, start, 1);
    if (cycles.length === 0) cycles = cyclesFrom(report, selection.link, start, -1).reverse();
    firstCycle.value = cycles[0] ?? start;
    draw();
  }

  function look(from, span) {
    const width = Math.min(Math.max(span, 10), all.to - all.from);
    const start = clamp(from, all.from, all.to - width);
    view = { from: start, to: start + width };
    draw();
  }

  const span = () => view.to - view.from;
  const show = ({ from, to }) => look(from, to - from);
  const pan = (share) => look(view.from + share * span(), span());
  const zoom = (factor, at = 0.5) => look(view.from + at * span() * (1 - factor), span() * factor);
  const later = () => startAt((cycles.at(-1) ?? 0) + 1);
  const earlier = () =>
    startAt(cyclesFrom(report, selection.link, (cycles[0] ?? 0) - 1, -1).at(-1) ?? 0);
  const keys = new Map([
    ["+", () => zoom(0.5)],
    ["=", () => zoom(0.5)],
    ["-", () => zoom(2)],
    ["0", () => show(home)],
    ["ArrowLeft", () => pan(-0.2)],
    ["ArrowRight", () => pan(0.2)],
    ["PageUp", earlier],
    ["PageDown", later],
  ]);

  function press(event) {
    if (!keys.has(event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys.get(event.key)();
  }

  followPointer(area, pan, zoom);
  selection.watchers.push(({ link, cycle }) => {
    if (!link) return draw();
    chooser.value = link.index;
    fill(caption, describeLink(report, link));
    startAt(cycle ?? 0);
  });
  return [
    html(
      "div",
      { class: "controls" },
      html("label", {}, "Link ", chooser),
      report.clusterCycles > TIMELINE_ROWS && [
        html("label", {}, "From cycle ", firstCycle),
        button("Earlier", earlier),
        button("Later", later),
      ],
      button("Zoom in", () => zoom(0.5), { class: "apart" }),
      button("Zoom out", () => zoom(2)),
      button("TT part", () => show(home)),
      button("Whole cycle", () => show(all)),
    ),
    caption,
    area,
    legend([
      ["frame", report.incremental ? "new frame" : "frame"],
      report.incremental && ["pinned", "pinned frame"],
      ["traced", "traced message"],
      !report.valid && ["faulty", "in a violation"],
      ...bandLegend(report),
    ]),
    screenHint(
      "Drag or press ← → to pan; Ctrl and the wheel, or + − 0, to zoom; " +
        "Page Up and Page Down for other cycles. Click a frame to trace its message.",
    ),
  ];
}
