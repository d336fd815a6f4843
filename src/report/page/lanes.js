/* The drawing behind every chart of time: lanes of bars over a part of the integration cycle. */

const CHART_WIDTH = 1100;
const LANE_HEIGHT = 26;
const AXIS_HEIGHT = 22;
const THINNEST_BAR = 2.5;

const ruler = document.createElement("canvas").getContext("2d");
ruler.font = `11.5px ${getComputedStyle(document.body).fontFamily}`;
const textWidth = (text) => ruler.measureText(text).width;

/* As much of the text as fits; nothing where too little would be left. */
function fitText(text, width) {
  let fitted = text;
  for (
    let length = Math.min(text.length, Math.floor(width / 3));
    textWidth(fitted) > width;
    length--
  ) {
    if (length < 7) return "";
    fitted = shorten(text, length);
  }
  return fitted;
}

const chart = (height, label, ...children) =>
  svg("svg", {
    class: "chart",
    viewBox: `0 0 ${CHART_WIDTH} ${height}`,
    role: "img",
    "aria-label": label,
  }, children);

/* Maps the times of a view to the width that the lanes' labels and remarks leave. */
function timeScale({ from, to }, lanes) {
  const room = (key) => 20 + largest(lanes, (lane) => textWidth(lane[key] ?? ""));
  const left = Math.min(room("label"), 260);
  const right = CHART_WIDTH - room("remark");
  const x = (ns) => left + (right - left) * clamp((ns - from) / (to - from), 0, 1);
  return { from, to, left, right, x };
}

function drawAxis({ from, to, x }, bottom) {
  const rough = Math.max(1, (to - from) / 8);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const marks = [];
  for (let ns = Math.ceil(from / step) * step; ns <= to; ns += step) {
    const anchor = x(ns) > CHART_WIDTH - 40 ? "end" : "middle";
    marks.push(
      svg("line", { class: "grid", x1: x(ns), x2: x(ns), y1: AXIS_HEIGHT - 4, y2: bottom }),
      svg("text", { class: `${anchor} quiet`, x: x(ns), y: 8 }, ns === 0 ? "0" : time(ns)),
    );
  }
  return marks;
}

const drawRule = ({ left, right }, y) =>
  svg("line", { class: "grid", x1: left, x2: right, y1: y, y2: y });

function drawBand(scale, style, from, to, bottom, names) {
  const [x, width, height] = [scale.x(from), scale.x(to) - scale.x(from), bottom - AXIS_HEIGHT];
  return width > 0 && [
    svg("rect", { class: style, x, y: AXIS_HEIGHT, width, height }),
    svg(
      "text",
      { class: "middle halo", x: x + width / 2, y: AXIS_HEIGHT + height / 2 },
      names.find((name) => textWidth(name) < width - 6),
    ),
  ];
}

/* Markers that would share a place are written on separate lines, below the lanes. */
function drawMarkers(scale, markers, bottom) {
  const ends = [];
  const shapes = markers
    .filter(({ at }) => at >= scale.from && at <= scale.to)
    .sort((a, b) => a.at - b.at)
    .map(({ at, label }) => {
      const [x, width] = [scale.x(at), textWidth(label) + 8];
      const start = clamp(x - width / 2, 0, CHART_WIDTH - width);
      const line = [...ends, -Infinity].findIndex((end) => end < start);
      ends[line] = start + width;
      const y = bottom + 4 + 15 * line;
      return [
        svg("line", { class: "marker", x1: x, x2: x, y1: AXIS_HEIGHT - 4, y2: y }),
        svg("text", { class: "middle halo", x: start + width / 2, y: y + 8 }, label),
      ];
    });
  return { shapes, height: 6 + 15 * ends.length };
}

/* Joins neighbours of one style that are too thin to tell apart, or overlaid from different
 * cycles, which bounds the number of shapes by the chart's width. Bars come by their start. */
function visibleBars(scale, bars) {
  const shapes = [];
  const runs = new Map();
  for (const bar of bars) {
    if (bar.to <= scale.from || bar.from >= scale.to || bar.to <= bar.from) continue;
    const shape = { ...bar, left: scale.x(bar.from), right: scale.x(bar.to), count: 1 };
    const run = runs.get(bar.style);
    const thin = shape.right - shape.left < THINNEST_BAR;
    if (run && (thin || bar.overlaid) && shape.left < run.right + (thin ? 1 : 0)) {
      run.right = Math.max(run.right, shape.right);
      run.count++;
    } else {
      shapes.push(shape);
      runs.set(bar.style, thin || bar.overlaid ? shape : null);
    }
  }
  const layer = ({ style }) => ["faulty", "traced"].indexOf(style);
  return shapes.sort((a, b) => layer(a) - layer(b));
}

function drawBar({ style, hop, label, left, right, count, slim }, middle) {
  const [width, height] = [Math.max(right - left, 0.8), slim ? 5 : LANE_HEIGHT - 7];
  const alone = count === 1 && hop;
  const tip = alone ? `${hop.message.name}: ${time(hop.offset)} to ${time(hop.end)}` : label;
  const text = label && count === 1 && !slim && fitText(label, width - 4);
  return [
    svg("rect", {
      class: style,
      x: left,
      y: middle - height / 2,
      width,
      height,
      "data-message": alone ? hop.message.index : undefined,
    }, svg("title", {}, count > 1 ? counted(count, "frame") : tip)),
    text && svg("text", { class: "middle", x: left + width / 2, y: middle }, text),
  ];
}

function drawLane(scale, { label, remark, strong, bars }, index) {
  const middle = AXIS_HEIGHT + LANE_HEIGHT * (index + 0.5);
  return svg(
    "g",
    { class: "lane" },
    svg(
      "text",
      { class: strong ? "end strong" : "end", x: scale.left - 8, y: middle },
      fitText(label, scale.left - 10),
    ),
    visibleBars(scale, bars).map((bar) => drawBar(bar, middle)),
    remark && svg("text", { class: "end quiet", x: CHART_WIDTH - 2, y: middle }, remark),
  );
}

function laneChart(report, description, view, lanes, markers = []) {
  const scale = timeScale(view, lanes);
  const bottom = AXIS_HEIGHT + LANE_HEIGHT * lanes.length;
  const fixed = [
    report.valid && { at: report.makespan, label: `makespan ${time(report.makespan)}` },
    report.gap !== 0 && { at: report.integrationCycle, label: "end of cycle" },
  ];
  const marks = drawMarkers(scale, [...fixed, ...markers].filter(Boolean), bottom);
  const drawing = chart(
    bottom + marks.height,
    description,
    drawAxis(scale, bottom),
    lanes.map((_, index) => drawRule(scale, AXIS_HEIGHT + LANE_HEIGHT * (index + 1))),
    drawBand(scale, "sync", 0, report.syncWindow, bottom, ["sync"]),
    report.valid &&
      drawBand(scale, "gap", report.makespan, report.integrationCycle, bottom, [
        `gap: ${time(report.gap)} free on every link`,
        "gap",
      ]),
    lanes.map((lane, index) => drawLane(scale, lane, index)),
    marks.shapes,
  );
  return Object.assign(drawing, { scale });
}

/* The TT part and the start of the gap. */
function trafficView(report) {
  const from = -largest(report.links, (link) => -(link.hops[0]?.offset ?? 0));
  const end = Math.max(report.integrationCycle, report.makespan);
  return { from, to: report.makespan > 0 ? Math.min(1.12 * report.makespan, end) : end };
}

const hopBar = (hop, style) => ({
  from: hop.offset,
  to: hop.end,
  label: hop.message.name,
  style,
  hop,
});

function hopStyle(hop) {
  if (hop.faulty) return "faulty";
  if (hop.message === selection.message) return "traced";
  return hop.pinned ? "pinned" : "frame";
}

const bandLegend = (report) => [
  report.syncWindow > 0 && ["sync", "synchronisation window"],
  report.valid && ["gap", "gap"],
];
