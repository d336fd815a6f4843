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

/* Gives each hop of one copy its parent, and orders them depth first; those cut off from the source
 * come last. */
function orderRoute(source, hops) {
  const leaving = new Map(hops.map((hop) => [hop.link.from, []]));
  for (const hop of hops) leaving.get(hop.link.from).push(hop);
  const ordered = new Set();
  const stack = [];
  const leave = (node, parent) => {
    for (const hop of (leaving.get(node) ?? []).sort((a, b) => b.offset - a.offset)) {
      stack.push(Object.assign(hop, { parent, root: parent?.root ?? hop }));
    }
    leaving.delete(node);
  };
  leave(source, null);
  while (stack.length > 0) {
    const hop = stack.pop();
    ordered.add(hop);
    leave(hop.link.to, hop);
  }
  return [...new Set([...ordered, ...hops])];
}

/* One for each destination, with the figures of the worst copy; they are null where some copy does
 * not reach it. */
function findDeliveries(report, message, routes) {
  const entering = routes.map((hops) =>
    new Map(hops.filter((hop) => hop.root).map((hop) => [hop.link.to, hop]))
  );
  return message.destinations.map((node) => {
    const hops = entering.map((route) => route.get(node));
    if (hops.includes(undefined)) return { node, arrival: null, latency: null, skew: null };
    const arrivals = hops.map((hop) => hop.arrival);
    return {
      node,
      arrival: message.cycle * report.integrationCycle + Math.max(...arrivals),
      latency: Math.max(...hops.map((hop) => hop.arrival - hop.root.offset)),
      skew: hops.length > 1 ? Math.max(...arrivals) - Math.min(...arrivals) : null,
    };
  });
}

/* What is left of a limit; null without either. */
const slackOf = (limit, used) => (limit === null || used === null ? null : limit - used);

function worstOf(deliveries, key) {
  const values = deliveries.map((delivery) => delivery[key]).filter((value) => value !== null);
  return values.length > 0 ? values.reduce((a, b) => Math.max(a, b)) : null;
}

function resolveEnds(report, message) {
  message.source = report.nodes[message.source];
  message.destinations = message.destinations.map((node) => report.nodes[node]);
  message.planes = message.planes.map(visible);
}

function resolveMessage(report, message) {
  resolveEnds(report, message);
  message.every = Math.max(1, Math.floor(message.period / report.integrationCycle));
  message.violations = [];
  for (const hop of message.hops) {
    hop.message = message;
    hop.link = report.links[hop.link];
    hop.end = hop.offset + hop.duration;
    hop.arrival = hop.end + hop.link.delay;
    hop.link.hops.push(hop);
  }
  const routes = Array.from(
    { length: message.copies },
    (_, copy) => orderRoute(message.source, message.hops.filter((hop) => hop.copy === copy)),
  );
  message.hops = routes.flat();
  message.deliveries = findDeliveries(report, message, routes);
  for (const key of ["arrival", "latency", "skew"]) message[key] = worstOf(message.deliveries, key);
}

function resolveRcMessage(report, message) {
  resolveEnds(report, message);
  message.deliveries.forEach((delivery, index) =>
    Object.assign(delivery, {
      message,
      node: message.destinations[index],
      port: report.links[delivery.port],
      path: delivery.path.reverse().map((link) => report.links[link]),
    })
  );
}

function resolveFailure(report, failure) {
  const [node, link] = [report.nodes[failure.node], report.links[failure.link]];
  failure.name = node ? `switch ${node.name}` : `link ${link.from.name} – ${link.to.name}`;
  for (const cutoff of failure.cutoffs) {
    cutoff.failure = failure;
    cutoff.message = (cutoff.rc ? report.rcMessages : report.messages)[cutoff.message];
    cutoff.nodes = cutoff.nodes.map((index) => report.nodes[index]);
  }
}

/* Only a valid schedule has an analysis. */
function resolveAnalysis(report) {
  report.links.forEach((link, index) => Object.assign(link, report.linkUses[index]));
  report.nodes.forEach((node, index) => Object.assign(node, report.deviceUses[index]));
  for (const message of report.rcMessages) resolveRcMessage(report, message);
  for (const failure of report.failures) resolveFailure(report, failure);
}

function resolveNetwork({ nodes, links }) {
  for (const node of nodes) Object.assign(node, { plane: visible(node.plane) ?? null, ports: [] });
  for (const link of links) {
    [link.from, link.to, link.hops] = [nodes[link.from], nodes[link.to], []];
    [link.fromPort, link.toPort] = [visible(link.fromPort) ?? "", visible(link.toPort) ?? ""];
    link.name = `${link.from.name} → ${link.to.name}`;
    link.from.ports.push(link);
  }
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
  report.files = report.files.filter((file) => file.name !== null);
  report.rcMessages ??= [];
  const { files, nodes, messages, rcMessages, diff } = report;
  for (const item of present([files, nodes, messages, rcMessages, diff?.messages, diff?.devices])) {
    item.name = visible(item.name);
  }
  report.notes = report.notes.map(visible);
  for (const items of [report.nodes, report.links, report.messages]) {
    items.forEach((item, index) => (item.index = index));
  }
  resolveNetwork(report);
  for (const message of report.messages) resolveMessage(report, message);
  for (const violation of report.violations) resolveViolation(report, violation);
  if (report.bottleneck) resolveBottleneck(report);
  for (const link of report.links) {
    link.hops.sort((a, b) => a.offset - b.offset);
    link.load = sum(link.hops, (hop) => hop.duration / hop.message.period);
    link.end = largest(link.hops, (hop) => hop.end);
  }
  report.valid = report.violations.length === 0;
  if (report.valid) resolveAnalysis(report);
  report.planes = [...new Set(nodes.map((node) => node.plane).filter((name) => name !== null))];
  report.makespan = largest(report.links, (link) => link.end);
  report.gap = report.integrationCycle - report.makespan;
  report.clusterCycles = repeatOf(report.messages);
  report.linksByLoad = report.links.slice().sort((a, b) => b.load - a.load);
  return report;
}
