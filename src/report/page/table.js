/* Tables that sort, filter and page, so that only the rows in view are in the document. */

const SCREEN_ROWS = 12;
const PRINTED_ROWS = 2500;
const collator = new Intl.Collator("en", { numeric: true });

/* A column has a title, the value by which it sorts and filters, and what it shows. */
const textColumn = (title, value, show = value) => ({ title, value, show });
const numberColumn = (title, value, format = whole) => ({
  title,
  value,
  show: (row) => (value(row) === null ? "–" : format(value(row), row)),
  class: "number",
});
const microsColumn = (title, value) => numberColumn(`${title} (µs)`, value, micros);

/* For an upper bound, where null means that there is none. It sorts above every figure. */
const boundColumn = (title, bound, format = whole) =>
  numberColumn(
    title,
    (row) => bound(row) ?? Number.MAX_VALUE,
    (value) => (value === Number.MAX_VALUE ? bad("no bound") : format(value)),
  );

/* A column that is left out where no row has a value for it. */
const ifAny = (rows, column) => rows.some((row) => (column.value(row) ?? "") !== "") && column;

const tableRow = (columns, row) =>
  html("tr", {}, columns.map((column) => html("td", { class: column.class }, column.show(row))));
const headCell = (column, content) => html("th", { scope: "col", class: column.class }, content);
const tableFrame = (heads, body) =>
  html(
    "div",
    { class: "scroll" },
    html("table", {}, html("thead", {}, html("tr", {}, heads)), body),
  );

function plainTable(allColumns, rows) {
  const columns = present(allColumns);
  return tableFrame(
    columns.map((column) => headCell(column, column.title)),
    html("tbody", {}, rows.map((row) => tableRow(columns, row))),
  );
}

/* Rows without a value come last, either way. */
function sortRows(rows, column, direction) {
  const compare = column.class === "number" ? (a, b) => a - b : collator.compare;
  return rows.slice().sort((first, second) => {
    const [a, b] = [column.value(first), column.value(second)];
    return a === null || b === null ? (a === null) - (b === null) : direction * compare(a, b);
  });
}

function filterRows(rows, columns, query) {
  const texts = columns.filter((column) => column.class !== "number");
  const wanted = query.trim().toLowerCase();
  return rows.filter((row) => texts.some(({ value }) => value(row).toLowerCase().includes(wanted)));
}

/* Tables come and go with the selection, so the listeners belong to the page and not to them. */
for (const event of ["beforeprint", "afterprint"]) {
  addEventListener(event, () => {
    for (const body of document.querySelectorAll("tbody")) body.redraw?.(event === "beforeprint");
  });
}

function pagedTable(noun, allColumns, allRows) {
  const columns = present(allColumns);
  let [sorted, rows, first] = [allRows, allRows, 0];
  const body = html("tbody", {});
  const status = html("p", { class: "hint", role: "status" });
  const search = html("input", {
    type: "search",
    placeholder: "Filter",
    "aria-label": `Filter the ${noun}s`,
    oninput: filter,
  });
  const previous = button("Previous", () => turn(-SCREEN_ROWS), { class: "apart" });
  const next = button("Next", () => turn(SCREEN_ROWS));
  const heads = columns.map((column, index) =>
    headCell(column, button(column.title, () => sort(index)))
  );

  function draw(from = first, count = SCREEN_ROWS) {
    const shown = rows.slice(from, from + count);
    fill(body, shown.map((row) => tableRow(columns, row)));
    previous.ariaDisabled = first === 0;
    next.ariaDisabled = first + SCREEN_ROWS >= rows.length;
    const range = shown.length < rows.length &&
      `${whole(from + 1)} to ${whole(from + shown.length)} of `;
    fill(status, range, counted(rows.length, noun), search.value && ` matching “${search.value}”`);
  }

  function turn(step) {
    if (first + step >= 0 && first + step < rows.length) first += step;
    draw();
  }

  function filter() {
    [rows, first] = [filterRows(sorted, columns, search.value), 0];
    draw();
  }

  function sort(index) {
    const ascending = heads[index].ariaSort !== "ascending";
    for (const head of heads) head.ariaSort = null;
    heads[index].ariaSort = ascending ? "ascending" : "descending";
    sorted = sortRows(allRows, columns[index], ascending ? 1 : -1);
    filter();
  }

  body.redraw = (printing) => (printing ? draw(0, PRINTED_ROWS) : draw());
  draw();
  if (allRows.length <= SCREEN_ROWS) return tableFrame(heads, body);
  return [
    html("div", { class: "controls" }, search, previous, next),
    tableFrame(heads, body),
    status,
  ];
}
