// Joins the page's parts, and redraws once a frame at most.
import { commands } from "./commands.js";
import { listenToKeys } from "./keys.js";
import { drawLane } from "./lanes.js";
import { announce, isLoading, lengthS, model, refresh, reload, show } from "./model.js";
import { byId, say, showState } from "./panel.js";
import { listenToPointer } from "./pointer.js";
import { drawAxis, drawStrip, drawTrend, placeFrame } from "./trends.js";

const canvasOf = (id) => byId(id).querySelector("canvas");
const LONGEST_WAIT_MS = 80;
let frame = null, waiting = null, remembering = null;

function draw() {
  clearTimeout(waiting);
  frame = waiting = null;
  if (!model.window) return;
  const { state, window: { trends } } = model;
  state.channels.forEach((channel, index) => drawLane(byId("lanes").children[index].lastChild, channel, index === 0));
  drawTrend(canvasOf("intervals"), trends.intervals);
  drawTrend(canvasOf("beta"), trends.beta);
  drawAxis(canvasOf("axis"));
  placeFrame(byId("frame"));
  for (const [id, seconds] of [["from", model.fromS], ["length", lengthS()]])
    if (byId(id) !== document.activeElement) byId(id).value = Number(seconds.toFixed(3));
  byId("lanes").ariaBusy = isLoading();
  // The address keeps the view for a reload. Browsers limit how often it may change.
  clearTimeout(remembering);
  remembering = setTimeout(() => history.replaceState(null, "", `#${model.fromS.toFixed(3)},${lengthS().toFixed(3)}`), 300);
}

// A new window's samples are usually a moment away, and worth the wait. Failing that, those at hand are drawn.
function redraw() {
  byId("lanes").ariaBusy = true;
  if (isLoading()) waiting ??= setTimeout(() => (frame ??= requestAnimationFrame(draw)), LONGEST_WAIT_MS);
  else frame ??= requestAnimationFrame(draw);
}

function listenToControls() {
  for (const button of document.querySelectorAll("[data-command]")) button.onclick = () => commands[button.dataset.command]();
  for (const input of [byId("from"), byId("length")]) {
    input.onchange = () => {
      const [fromS, length] = [byId("from"), byId("length")].map(({ valueAsNumber }) => valueAsNumber);
      input.blur();
      show(Number.isNaN(fromS) ? model.fromS : fromS, length || lengthS());
    };
  }
}

model.addEventListener("state", showState);
model.addEventListener("state", redraw);
model.addEventListener("view", redraw);
model.addEventListener("strip", () => drawStrip(canvasOf("strip")));
model.addEventListener("message", ({ detail }) => say(detail));
model.addEventListener("error", ({ detail }) => say(detail.message, true));
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", reload);

try {
  await refresh();
  const [fromS, length] = location.hash.slice(1).split(",").map(Number);
  show(fromS || model.state.startS, length || lengthS());
  new ResizeObserver(() => {
    model.columns = Math.round(canvasOf("axis").clientWidth);
    reload();
  }).observe(byId("lanes"));
  listenToControls();
  listenToKeys();
  listenToPointer();
  say("Press D for the next doubtful beat, and ? for the other keys.");
} catch (error) {
  announce("error", error);
}
