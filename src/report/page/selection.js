/* The link in the timeline, the message in the trace and the device in view, which every section
 * can change. */

const selection = { link: null, message: null, node: null, watchers: [] };

function select(change) {
  Object.assign(selection, change);
  for (const watcher of selection.watchers) watcher(change);
}

/* Takes the keyboard along, so that Tab goes on from the section. */
function goTo(id) {
  const section = document.getElementById(id);
  section.tabIndex = -1;
  section.focus({ preventScroll: true });
  section.scrollIntoView();
}

function showLink(link, cycle) {
  select({ link, cycle });
  goTo("timeline");
}

function showMessage(message) {
  select({ message });
  goTo("trace");
}

function showDevice(node) {
  select({ node });
  goTo("devices");
}

const nameButton = ({ name }, show) =>
  button(name, show, { class: name.length > 24 ? "name" : "name short" });
const linkButton = (link, cycle) => nameButton(link, () => showLink(link, cycle));
const messageButton = (message) => nameButton(message, () => showMessage(message));
const deviceButton = (node) => nameButton(node, () => showDevice(node));
const linkColumn = (link) =>
  textColumn("Link", (row) => link(row).name, (row) => linkButton(link(row)));
const messageColumn = (message) =>
  textColumn(
    "Message",
    (row) => message(row).name,
    (row) => (message(row).hops ? messageButton(message(row)) : message(row).name),
  );

/* Shapes in drawings name their link or message in a data attribute. */
function followShapes(report) {
  addEventListener("click", ({ target }) => {
    const shape = target.closest("[data-link], [data-message], [data-node]");
    const { link, message, node } = shape?.dataset ?? {};
    if (node) showDevice(report.nodes[node]);
    if (link) showLink(report.links[link]);
    if (message) showMessage(report.messages[message]);
  });
}
