// The page's text. It is only ever set as text, since names and notes come from users' files.
import { commands } from "./commands.js";
import { model } from "./model.js";

const MOST_LISTED = 200;
const WORDS = { "add-beat": "Added", "remove-beat": "Removed", "normal-beat": "Normal", "ectopic-beat": "Ectopic", "bad-span": "Bad" };

export const byId = (id) => document.getElementById(id);

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function say(text, isError = false) {
  Object.assign(byId("message"), { textContent: text, className: isError ? "error" : "" });
}

const resultTable = ({ title, rows }) => element("table", {},
  element("caption", {}, title),
  element("thead", {}, element("tr", {}, ...["", "opened", "now"].map((heading) => element("th", {}, heading)))),
  element("tbody", {}, ...rows.map(({ name, opened, now }) => element("tr", {},
    element("th", {}, name), element("td", {}, opened), element("td", { className: now === opened ? "" : "changed" }, now)))));

function correctionItem({ correction, channels, isFixed }) {
  const { action, timeS, endS, channel, note } = correction;
  const when = action === "bad-span" ? `${timeS.toFixed(2)} to ${endS.toFixed(2)} s` : `${timeS.toFixed(3)} s`;
  const text = [`${WORDS[action]} ${when}`, channel ?? channels.join(", "), note].filter(Boolean).join(" · ");
  const title = isFixed ? "Stored in the recording's own file" : "Take this correction back";
  return element("li", {},
    element("button", { onclick: () => commands.visit(correction) }, text),
    element("button", { onclick: () => commands.drop(correction), disabled: isFixed, title, ariaLabel: title }, "×"));
}

// Rows are kept while the channels stay the same, so that a drag outlives an update.
function showChannels({ channels }) {
  const lanes = byId("lanes");
  if (lanes.children.length !== channels.length)
    lanes.replaceChildren(...channels.map(() => element("div", {}, element("div", { className: "label" }), element("canvas", {}))));
  channels.forEach(({ name, unit, doubts }, index) => {
    const row = Object.assign(lanes.children[index], { className: name === model.channel ? "row active" : "row" });
    const facts = [unit, doubts !== null && `${doubts} doubtful`].filter(Boolean).join("\n");
    row.dataset.channel = name;
    row.firstChild.replaceChildren(name, element("small", {}, facts));
  });
}

export function showState() {
  const { state } = model, { corrections } = state;
  document.title = `${state.name}: review`;
  document.body.classList.toggle("stale", !state.isCurrent);
  byId("name").textContent = state.name;
  byId("simulated").hidden = !state.isSimulated;
  byId("file").textContent = `Edits are saved at once in ${state.file}${state.isCurrent ? "" : " · Updating the results …"}`;
  byId("beta").hidden = !state.hasBeta;
  byId("strip").querySelector("small").textContent = `Interval (ms)${state.hasBeta ? "\n\nβ" : ""}`;
  document.querySelector("[data-command=undo]").disabled = !state.canUndo;
  document.querySelector("[data-command=redo]").disabled = !state.canRedo;
  showChannels(state);
  const results = state.results.filter(({ channel }) => channel === null || channel === model.channel);
  byId("results").replaceChildren(...results.map(resultTable));
  byId("warnings").replaceChildren(...state.warnings.map((warning) => element("p", {}, warning)));
  byId("corrections-title").textContent =
    `Corrections: ${corrections.length}${corrections.length > MOST_LISTED ? `, the last ${MOST_LISTED} listed` : ""}`;
  byId("corrections").replaceChildren(...corrections.slice(-MOST_LISTED).reverse().map(correctionItem));
}
