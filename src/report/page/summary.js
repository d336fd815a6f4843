/* The gap, and what is proved about it, or only claimed. */

/* In the order of ttg_scope. Only the first may be called optimal. */
const SCOPES = [
  { name: "global", claim: "optimal", rivals: "Any routes and cycles" },
  { name: "fixed_routes", claim: "the best for its routes", rivals: "These routes" },
  {
    name: "fixed_routes_and_cycles",
    claim: "the best for its routes and cycles",
    rivals: "These routes and cycles",
  },
];
const among = (scope) => `with ${SCOPES[scope].rivals.toLowerCase()}`;

/* A heading and its sentences, for a certificate that ttgap-check accepted with these files. */
function judgeCertificate({ checked: { proved }, incremental }) {
  const opening = "ttgap-check confirmed that this schedule is valid, ";
  const pins = incremental && "That holds among schedules that keep the original's pins.";
  if (!SCOPES[proved]) {
    return [
      "Bounds proved, but not the best gap",
      `${opening}and these lower bounds. One with a larger gap may exist. `,
      pins,
    ];
  }
  return [
    `Proved ${proved > 0 ? "to be " : ""}${SCOPES[proved].claim}`,
    `${opening}and that no valid schedule ${among(proved)} has a larger gap `,
    `(scope ${SCOPES[proved].name}). `,
    proved > 0 && "Another choice of those may give one. ",
    pins,
  ];
}

/* The same without one. A claim is repeated only where the page's own figures allow it. */
function judgeClaim(report) {
  const { proved, bounds } = report;
  if (!report.valid) {
    return [
      "Nothing is proved",
      "The schedule is invalid, so it assures no gap, and any proof that its file claims is void.",
    ];
  }
  if (report.checked) {
    return [
      "The certificate is rejected",
      `ttgap-check confirmed nothing: ${visible(report.checked.rejection)}.`,
    ];
  }
  if (bounds.some((bound) => bound > report.makespan)) {
    return [
      "The file's claim is false",
      "It states a lower bound above the makespan of its own schedule.",
    ];
  }
  if (!SCOPES[proved]) {
    return ["No proof is claimed", "The schedule is valid, but one with a larger gap may exist."];
  }
  if (bounds[proved] !== report.makespan) {
    return [
      "The file's claim is unsupported",
      "It claims a proof, but states no lower bound in that scope that equals the makespan.",
    ];
  }
  return [
    `Stated to be ${SCOPES[proved].claim}`,
    `The file states a proof of scope ${SCOPES[proved].name}: `,
    `no valid schedule ${among(proved)} has a larger gap. `,
    proved > 0 && "Another choice of those may give one. ",
    report.incremental
      ? "That holds among schedules that keep the original's pins."
      : "If it was solved with pins, that holds under those pins.",
  ];
}

function roomText(ns) {
  if (ns < 0) return bad("✕ false");
  return ns === 0 ? "none" : `≤ ${time(ns)}`;
}

function proofHint({ checked, proved, provedBy }) {
  if (!checked) {
    return hint(
      "This report checked every rule, but not the bounds. With ",
      html("code", {}, "--certificate"),
      " it has ttgap-check do that.",
      SCOPES[proved] && provedBy &&
        ` The file credits its proof to the engine “${visible(provedBy)}”.`,
    );
  }
  return hint(
    `It replayed ${counted(checked.inferences, "inference")} in ${counted(checked.cases, "case")}`,
    " on the very files that this page is of; Inputs has their digests. The integration cycle and ",
    "given routes are taken as fixed.",
  );
}

function claimBox(report) {
  const certified = report.valid && report.checked?.rejection === null;
  const [heading, ...sentences] = certified ? judgeCertificate(report) : judgeClaim(report);
  const { bounds } = certified ? report.checked : report;
  const shown = certified ||
    (report.valid && !report.checked && bounds.some((bound) => bound !== null));
  const room = (scope) => slackOf(report.makespan, bounds[scope]);
  return html(
    "div",
    { class: "claim columns" },
    html(
      "div",
      {},
      html("h3", { id: "claim" }, heading),
      paragraph(sentences),
      shown && proofHint(report),
    ),
    shown && plainTable([
      textColumn("Among schedules with", (scope) => SCOPES[scope].rivals),
      numberColumn(
        `${certified ? "Proved" : "Stated"} lower bound`,
        (scope) => bounds[scope],
        time,
      ),
      numberColumn("Room to improve", room, roomText),
    ], [0, 1, 2]),
  );
}

function drawCycle(report) {
  const { syncWindow, makespan, integrationCycle } = report;
  const bars = [{ from: syncWindow, to: makespan, style: "frame", label: "TT traffic" }];
  const description = `A cycle of ${time(integrationCycle)} ends in a gap of ${time(report.gap)}`;
  return html(
    "div",
    { class: "scroll" },
    laneChart(report, description, { from: 0, to: integrationCycle }, [{
      label: "every cycle",
      bars,
    }]),
  );
}

function clusterFigure({ clusterCycles, integrationCycle }) {
  const length = clusterCycles * integrationCycle;
  const start = Number.isSafeInteger(length) ? `cluster cycle ${time(length)},` : "cluster of";
  return `${start} ${cyclesText(clusterCycles)}`;
}

function sizeText({ messages, rcMessageCount, nodes, planes }) {
  const switches = nodes.filter((node) => node.isSwitch).length;
  const copies = sum(messages, (message) => message.copies);
  return present([
    copies > messages.length && `${whole(copies)} copies`,
    rcMessageCount > 0 && counted(rcMessageCount, "RC message"),
    counted(nodes.length - switches, "endpoint"),
    counted(switches, "switch", "switches"),
    planes.length > 0 && counted(planes.length, "plane"),
  ]).join(", ");
}

function summarySection(report) {
  return [
    figures([
      ...(report.valid
        ? [
          [
            "Gap",
            time(report.gap),
            `${percent(report.gap / report.integrationCycle)} of every cycle`,
          ],
          ["Makespan", time(report.makespan), "the end of the last frame"],
        ]
        : [["Gap", "not assured", counted(report.violations.length, "violation")]]),
      ["Integration cycle", time(report.integrationCycle), clusterFigure(report)],
      ["Messages", whole(report.messages.length), sizeText(report)],
    ]),
    report.valid && drawCycle(report),
    claimBox(report),
  ];
}
