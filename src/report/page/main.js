/* Fills each section of the page, and removes those with nothing to say. */

const SECTIONS = {
  summary: summarySection,
  violations: violationsSection,
  limits: limitsSection,
  traffic: trafficSection,
  network: networkSection,
  timeline: timelineSection,
  bottleneck: bottleneckSection,
  devices: devicesSection,
  failures: failuresSection,
  changes: changesSection,
  trace: traceSection,
  messages: messagesSection,
  inputs: inputsSection,
  rules: rulesSection,
};

const badge = (id, good, text) =>
  html("p", { id, class: good ? "valid" : "invalid" }, `${good ? "✓" : "✕"} ${text}`);

function drawHeader({ files, valid, violations, checked, rcMessages, nodes }) {
  const late = rcMessages.filter((message) => !message.met).length;
  const overfull = valid ? nodes.filter((node) => !node.fits).length : 0;
  const accepted = checked?.rejection === null;
  document.title = `${files[0].name}: ${document.title}`;
  fill(document.getElementById("name"), files[0].name);
  fill(
    document.getElementById("badges"),
    badge(
      "verdict",
      valid,
      valid ? "Valid schedule" : `Invalid: ${counted(violations.length, "violation")}`,
    ),
    checked && badge("checked", accepted, `Certificate ${accepted ? "accepted" : "rejected"}`),
    rcMessages.length > 0 &&
      badge(
        "in-time",
        !late,
        late ? `${counted(late, "RC message")} may be late` : "RC limits met",
      ),
    overfull > 0 && badge("overfull", false, `${counted(overfull, "device")} over capacity`),
  );
}

/* Starts on what is wrong, or else on the bottleneck and the message that ends the makespan. */
function firstSelection({ violations, bottleneck, linksByLoad, messages, nodes }) {
  const fault = violations.find(({ link }) => link) ?? violations[0];
  const link = (fault ?? bottleneck)?.link ?? linksByLoad[0];
  return {
    link,
    node: link?.from ?? nodes[0],
    cycle: fault && sharedCycle(fault.messages),
    message: fault?.messages[0] ?? bottleneck?.chain.at(-1)?.hop.message ?? messages[0],
  };
}

function drawPage(report) {
  drawHeader(report);
  for (const [id, draw] of Object.entries(SECTIONS)) {
    const section = document.getElementById(id);
    const content = draw(report);
    if (!content) {
      section.remove();
      continue;
    }
    document.getElementById("contents").append(html("a", { href: `#${id}` }, section.textContent));
    build(section, {}, [content]);
  }
  followShapes(report);
  select(firstSelection(report));
}

drawPage(loadReport(document.getElementById("data").textContent));
