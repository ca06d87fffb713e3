// What buttons, keys and clicks do. Commands run in the order in which they were given, so quick keys never act on the wrong beat.
import { announce, centreOn, channelsWithBeats, lengthS, model, refresh, select, show, zoom } from "./model.js";
import { get, post } from "./server.js";

const CLOSE_UP_S = 12, LONGEST_READABLE_S = 40, SAME_TIME_S = 0.001;

const tell = (text) => announce("message", text);

const isSelectionInView = () => model.selectedS !== null && model.selectedS >= model.fromS && model.selectedS <= model.toS;

const zoomCentre = () => (isSelectionInView() ? model.selectedS : model.fromS + lengthS() / 2);

function bringIntoView(timeS, always = false) {
  const margin = lengthS() / 10, isFar = lengthS() > LONGEST_READABLE_S;
  if (always || isFar || timeS < model.fromS + margin || timeS > model.toS - margin) centreOn(timeS, isFar ? CLOSE_UP_S : lengthS());
}

// Steps go from the selection if it is in view, and otherwise from the view's edge.
async function step(doubtful, direction) {
  const { channel, selectedS, fromS, toS } = model;
  const from = isSelectionInView() ? selectedS + direction * SAME_TIME_S : direction > 0 ? fromS - SAME_TIME_S : toS;
  if (channel === "") throw new Error("No channel has beats yet. Start review with --ecg, --abp or --ppg to name one.");
  const stop = await get("stop", { channel, doubtful, from, step: direction });
  if (stop === null) return tell(`There is no ${direction > 0 ? "later" : "earlier"} ${doubtful ? "doubtful " : ""}beat in ${channel}.`);
  select(channel, stop.timeS, stop.isSpan);
  bringIntoView(stop.timeS, doubtful);
  return tell(`${channel} at ${stop.timeS.toFixed(3)} s: ${stop.verdict}`);
}

async function save(request, body, message) {
  const change = await post(request, body);
  await refresh();
  tell(message);
  return change;
}

async function edit(gesture) {
  const { added } = await save("edit", { ...gesture, snap: document.getElementById("snap").checked }, "Saved.");
  if (gesture.kind !== "bad-span") select(gesture.channel, added.find(({ action }) => action === "add-beat")?.timeS ?? gesture.timeS);
}

function editSelected(kind) {
  if (!isSelectionInView() || model.isSpanSelected) throw new Error("Select a beat first: click one, or step to one with . or ,");
  return edit({ kind, channel: model.channel, timeS: model.selectedS });
}

async function reverse(request, message) {
  const { added, dropped } = await save(request, {}, message), [{ timeS, endS }] = [...added, ...dropped];
  if (endS < model.fromS || timeS > model.toS) centreOn(timeS);
}

function changeChannel(direction) {
  const names = channelsWithBeats();
  select(names[names.indexOf(model.channel) + direction] ?? model.channel, null);
}

const actions = {
  nextDoubt: () => step(true, 1),
  previousDoubt: () => step(true, -1),
  nextBeat: () => step(false, 1),
  previousBeat: () => step(false, -1),
  nextChannel: () => changeChannel(1),
  previousChannel: () => changeChannel(-1),
  deselect: () => select(model.channel, null),
  edit,
  markNormal: () => editSelected("normal"),
  markEctopic: () => editSelected("ectopic"),
  remove: () => editSelected("remove"),
  drop: (correction) => save("drop", correction, "The correction was taken back."),
  undo: () => reverse("undo", "Undone."),
  redo: () => reverse("redo", "Redone."),
  visit: ({ timeS, endS }) => void centreOn((timeS + endS) / 2, Math.max(1.5 * (endS - timeS), Math.min(lengthS(), CLOSE_UP_S))),
  later: () => void show(model.fromS + lengthS() / 2),
  earlier: () => void show(model.fromS - lengthS() / 2),
  start: () => void show(model.state.startS),
  end: () => void show(model.state.endS),
  whole: () => void show(model.state.startS, Infinity),
  zoomIn: () => void zoom(1 / 2, zoomCentre()),
  zoomOut: () => void zoom(2, zoomCentre()),
  help: () => document.getElementById("help").showModal(),
  async finish() {
    await post("finish");
    document.body.classList.add("ended");
    tell("The review has ended, and every edit is saved. You can close this tab.");
  },
};

let queue = Promise.resolve();

export const commands = Object.fromEntries(Object.entries(actions).map(([name, act]) => [
  name, (argument) => (queue = queue.then(() => act(argument)).catch((error) => announce("error", error))),
]));
