/* Fills each section of the page, and removes those with nothing to say. */

const SECTIONS = {
  summary: summarySection,
  violations: violationsSection,
  network: networkSection,
  timeline: timelineSection,
  bottleneck: bottleneckSection,
  changes: changesSection,
  trace: traceSection,
  messages: messagesSection,
  inputs: inputsSection,
};

function drawHeader({ files, valid, violations }) {
  document.title = `${files[0].name}: ${document.title}`;
  fill(document.getElementById("name"), files[0].name);
  build(document.getElementById("verdict"), { class: valid ? "valid" : "invalid" }, [
    valid ? "✓ Valid schedule" : `✕ Invalid: ${counted(violations.length, "violation")}`,
  ]);
}

/* Starts on what is wrong, or else on the bottleneck and the message that ends the makespan. */
function firstSelection({ violations, bottleneck, linksByLoad, messages }) {
  const fault = violations.find(({ link }) => link) ?? violations[0];
  return {
    link: (fault ?? bottleneck)?.link ?? linksByLoad[0],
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
