/* Turns the indices of the embedded data into references, and derives what the sections show.
 * The schedule may be invalid, so nothing here assumes that a route is a tree. Validity itself is
 * never decided in the page. */

/* Cycles are counted up to here, which keeps their numbers exact. */
const MOST_CYCLES = 1e15;

const gcd = (a, b) => (b === 0 ? a : gcd(b, a % b));
const lcm = (a, b) => (a >= MOST_CYCLES ? a : Math.min((a / gcd(a, b)) * b, MOST_CYCLES));
const modulo = (a, b) => ((a % b) + b) % b;

const cyclesText = (cycles) =>
  cycles >= MOST_CYCLES ? "10¹⁵ cycles or more" : counted(cycles, "cycle");

/* After how many integration cycles these messages repeat. */
const repeatOf = (messages) => messages.reduce((cycles, { every }) => lcm(cycles, every), 1);
const occursIn = (hop, cycle) => modulo(cycle - hop.message.cycle, hop.message.every) === 0;
const everMeet = (a, b) => (a.cycle - b.cycle) % gcd(a.every, b.every) === 0;

/* The first cycle that holds a violation's one or two messages, where a short search finds it. */
function sharedCycle([a, b = a]) {
  if (!a) return 0;
  for (let turn = 0; turn < Math.min(b.every, 1e7); turn++) {
    if (modulo(a.cycle + turn * a.every - b.cycle, b.every) === 0) return a.cycle + turn * a.every;
  }
  return a.cycle;
}

/* Gives each hop its parent, and orders them depth first; those cut off from the source last. */
function orderRoute(message) {
  const leaving = new Map(message.hops.map((hop) => [hop.link.from, []]));
  for (const hop of message.hops) leaving.get(hop.link.from).push(hop);
  const ordered = new Set();
  const stack = [];
  const leave = (node, parent) => {
    for (const hop of (leaving.get(node) ?? []).sort((a, b) => b.offset - a.offset)) {
      stack.push(Object.assign(hop, { parent, root: parent?.root ?? hop }));
    }
    leaving.delete(node);
  };
  leave(message.source, null);
  while (stack.length > 0) {
    const hop = stack.pop();
    ordered.add(hop);
    leave(hop.link.to, hop);
  }
  message.hops = [...new Set([...ordered, ...message.hops])];
}

/* One for each destination; its figures are null where the route does not reach it. */
function findDeliveries(report, message) {
  const entering = new Map(message.hops.filter((hop) => hop.root).map((hop) => [hop.link.to, hop]));
  return message.destinations.map((node) => {
    const hop = entering.get(node);
    if (!hop) {
      return { node, arrival: null, latency: null, latencySlack: null, deadlineSlack: null };
    }
    const latency = hop.arrival - hop.root.offset;
    const arrival = message.cycle * report.integrationCycle + hop.arrival;
    const latencySlack = message.maxLatency === null ? null : message.maxLatency - latency;
    return { node, arrival, latency, latencySlack, deadlineSlack: message.deadline - arrival };
  });
}

function worstOf(deliveries, key, worse) {
  const values = deliveries.map((delivery) => delivery[key]).filter((value) => value !== null);
  return values.length > 0 ? values.reduce((a, b) => worse(a, b)) : null;
}

function resolveMessage(report, message) {
  message.source = report.nodes[message.source];
  message.destinations = message.destinations.map((node) => report.nodes[node]);
  message.every = Math.max(1, Math.floor(message.period / report.integrationCycle));
  message.violations = [];
  for (const hop of message.hops) {
    hop.message = message;
    hop.link = report.links[hop.link];
    hop.end = hop.offset + hop.duration;
    hop.arrival = hop.end + hop.link.delay;
    hop.link.hops.push(hop);
  }
  orderRoute(message);
  message.deliveries = findDeliveries(report, message);
  message.latency = worstOf(message.deliveries, "latency", Math.max);
  message.latencySlack = worstOf(message.deliveries, "latencySlack", Math.min);
  message.deadlineSlack = worstOf(message.deliveries, "deadlineSlack", Math.min);
}

function resolveViolation(report, violation) {
  violation.text = visible(violation.text);
  violation.link = report.links[violation.link];
  violation.messages = violation.messages.map((message) => report.messages[message]);
  for (const message of violation.messages) {
    message.violations.push(violation);
    for (const hop of message.hops) hop.faulty ||= !violation.link || hop.link === violation.link;
  }
}

function resolveBottleneck({ bottleneck, links, messages }) {
  for (const item of [bottleneck, ...bottleneck.counts]) item.link = links[item.link];
  for (const step of bottleneck.chain) {
    step.hop = messages[step.message].hops.find((hop) => hop.link.index === step.link);
  }
}

/* What became of a message since the original. */
function changeOf(message) {
  if (!message.pinned) return "new";
  if (message.violations.some(({ rule }) => rule === "compatibility")) return "pins broken";
  return message.hops.every((hop) => hop.pinned) ? "pinned" : "extended";
}

function loadReport(text) {
  const report = JSON.parse(text);
  for (const item of [report.files, report.nodes, report.messages].flat()) {
    item.name = visible(item.name);
  }
  report.notes = report.notes.map(visible);
  for (const items of [report.nodes, report.links, report.messages]) {
    items.forEach((item, index) => (item.index = index));
  }
  for (const link of report.links) {
    [link.from, link.to, link.hops] = [report.nodes[link.from], report.nodes[link.to], []];
    link.name = `${link.from.name} → ${link.to.name}`;
  }
  for (const message of report.messages) resolveMessage(report, message);
  for (const violation of report.violations) resolveViolation(report, violation);
  if (report.bottleneck) resolveBottleneck(report);
  for (const link of report.links) {
    link.hops.sort((a, b) => a.offset - b.offset);
    link.load = sum(link.hops, (hop) => hop.duration / hop.message.period);
    link.end = largest(link.hops, (hop) => hop.end);
  }
  report.valid = report.violations.length === 0;
  report.makespan = largest(report.links, (link) => link.end);
  report.gap = report.integrationCycle - report.makespan;
  report.clusterCycles = repeatOf(report.messages);
  report.linksByLoad = report.links.slice().sort((a, b) => b.load - a.load);
  return report;
}
