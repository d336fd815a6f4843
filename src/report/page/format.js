/* Figures and names as people read them. Times are whole nanoseconds below 2^53, so exact. */

const wholeNumbers = new Intl.NumberFormat("en");
const whole = (number) => wholeNumbers.format(number);
const counted = (count, noun, nouns = `${noun}s`) =>
  `${whole(count)} ${count === 1 ? noun : nouns}`;

function percent(share) {
  if (share > 0 && share < 0.0005) return "<0.1%";
  if (share < 1 && share >= 0.9995) return ">99.9%";
  return `${(100 * share).toFixed(1)}%`;
}

function decimal(ns, digits) {
  const size = Math.abs(ns);
  const rest = size % 10 ** digits;
  const sign = ns < 0 ? "−" : "";
  return `${sign}${whole((size - rest) / 10 ** digits)}.${String(rest).padStart(digits, "0")}`;
}

/* For columns, where one unit makes figures comparable. */
const micros = (ns) => (ns === null ? "–" : decimal(ns, 3));

/* Exact, in the largest unit that fits. */
function time(ns) {
  const units = ["ns", "µs", "ms", "s"];
  let unit = 0;
  while (unit < 3 && Math.abs(ns) >= 1000 ** (unit + 1)) unit++;
  return `${decimal(ns, 3 * unit).replace(/\.0*$|(\.\d*?)0+$/, "$1")}\u00a0${units[unit]}`;
}

const speed = (mbps) => (mbps % 1000 ? `${whole(mbps)} Mbit/s` : `${whole(mbps / 1000)} Gbit/s`);

/* Spells out the characters that would hide, or reorder the text around a name. */
const visible = (text) =>
  text?.replace(
    /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

function shorten(text, length) {
  const characters = [...text];
  return characters.length <= length ? text : `${characters.slice(0, length - 1).join("")}…`;
}

const clamp = (value, least, most) => Math.max(least, Math.min(most, value));
const sum = (items, measure) => items.reduce((total, item) => total + measure(item), 0);
const largest = (items, measure, floor = 0) =>
  items.reduce((most, item) => Math.max(most, measure(item)), floor);
