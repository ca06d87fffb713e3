// Clicks, drags and the wheel, on the channels and the strips.
import { timeAt } from "./canvas.js";
import { commands } from "./commands.js";
import { correctionsOf } from "./lanes.js";
import { announce, centreOn, channelsWithBeats, findingsOf, lengthS, model, select, show, zoom } from "./model.js";

const LEAST_DRAG_PX = 4, REACH_PX = 10;

const tool = () => document.querySelector("[name=tool]:checked").value;

/** What lies under the pointer in a channel. A pulse can be clicked from its foot to its peak, and dragged by its foot. */
function place({ target, clientX }) {
  const { channel } = target.parentElement.dataset, timeS = timeAt(target, clientX, model);
  const reachS = (REACH_PX * lengthS()) / target.clientWidth;
  const distance = (beat) => Math.max(beat.timeS - timeS, timeS - (beat.peakS ?? beat.timeS));
  const [beat] = (findingsOf(channel)?.beats ?? []).filter((each) => distance(each) <= reachS).sort((a, b) => distance(a) - distance(b));
  return { channel, timeS, beat, isOnMark: beat !== undefined && Math.abs(beat.timeS - timeS) <= reachS };
}

const describe = (name, { timeS, verdict }) => announce("message", `${name} at ${timeS.toFixed(3)} s: ${verdict}`);

function click(kind, { channel, timeS, beat }) {
  const span = kind === "remove" && correctionsOf(channel)
    .find(({ correction, isFixed }) => !isFixed && correction.timeS < timeS && timeS < correction.endS);
  if (kind === "move") {
    if (channelsWithBeats().includes(channel)) select(channel, beat?.timeS ?? null);
    if (beat) describe(channel, beat);
  } else if (kind === "bad-span") announce("message", "Drag over the part that is bad.");
  else if (span) commands.drop(span.correction);
  else if (findingsOf(channel)?.beats === null) announce("message", "Zoom in until single beats show.");
  else if (kind === "add" || !findingsOf(channel)) commands.edit({ kind, channel, timeS });
  else if (beat) commands.edit({ kind, channel, timeS: beat.timeS });
  else announce("message", "Click closer to a beat.");
}

/** Follows a press until its release. It is a click unless the pointer moves. */
function follow(press, { onDrag, onDrop, onClick }) {
  const canvas = press.target, listening = new AbortController(), { signal } = listening;
  let hasMoved = false;
  const end = (act) => () => {
    listening.abort();
    act();
    model.drag = null;
    announce("view");
  };
  canvas.setPointerCapture(press.pointerId);
  canvas.addEventListener("pointermove", (move) => {
    hasMoved ||= Math.abs(move.clientX - press.clientX) >= LEAST_DRAG_PX;
    if (hasMoved) onDrag(move.clientX);
  }, { signal });
  canvas.addEventListener("pointerup", end(() => (hasMoved ? onDrop : onClick)?.()), { signal });
  canvas.addEventListener("pointercancel", end(() => {}), { signal });
}

function panning(press) {
  const view = { fromS: model.fromS, toS: model.toS }, heldS = timeAt(press.target, press.clientX, view);
  return { onDrag: (clientX) => show(view.fromS + heldS - timeAt(press.target, clientX, view)) };
}

function editing(press, kind, channel, fromS) {
  return {
    onDrag(clientX) {
      const toS = Math.min(Math.max(timeAt(press.target, clientX, model), model.fromS), model.toS);
      model.drag = { channel, fromS, toS, isSpan: kind === "bad-span" };
      announce("view");
    },
    onDrop: () => commands.edit({ kind, channel, timeS: fromS, toS: model.drag.toS }),
  };
}

function pressLane(press) {
  const pressed = place(press), { channel, timeS, beat, isOnMark } = pressed, kind = press.shiftKey ? "bad-span" : tool();
  const dragging = kind === "bad-span" ? editing(press, kind, document.getElementById("all-channels").checked ? null : channel, timeS)
    : kind === "move" && isOnMark ? editing(press, kind, channel, beat.timeS)
    : panning(press);
  follow(press, { ...dragging, onClick: () => click(kind, pressed) });
}

function pressTrend(press) {
  const timeS = timeAt(press.target, press.clientX, model), { id } = press.target.parentElement;
  const [point] = (model.window.trends[id] ?? []).toSorted((a, b) => Math.abs(a.timeS - timeS) - Math.abs(b.timeS - timeS));
  const onClick = () => point && describe(id === "beta" ? "β" : "Interval", {
    timeS: point.timeS,
    verdict: [point.value?.toPrecision(4), point.note && `rejected: ${point.note}`].filter(Boolean).join(", "),
  });
  follow(press, { ...panning(press), onClick });
}

function pressStrip(press) {
  const go = (clientX) => centreOn(timeAt(press.target, clientX, { fromS: model.state.startS, toS: model.state.endS }));
  go(press.clientX);
  follow(press, { onDrag: go });
}

function turnWheel(event) {
  const { target, clientX, deltaX, deltaY, shiftKey } = event;
  event.preventDefault();
  if (shiftKey || Math.abs(deltaX) > Math.abs(deltaY)) show(model.fromS + ((deltaX || deltaY) * lengthS()) / target.clientWidth);
  else zoom(2 ** (deltaY / 300), timeAt(target, clientX, model));
}

export function listenToPointer() {
  const on = (id, type, handle) => document.getElementById(id).addEventListener(type, (event) => {
    if (event.target instanceof HTMLCanvasElement && !(type === "pointerdown" && event.button !== 0)) handle(event);
  });
  on("lanes", "pointerdown", pressLane);
  on("lanes", "dblclick", (event) => tool() === "move" && click("add", place(event)));
  on("lanes", "contextmenu", (event) => {
    event.preventDefault();
    click("remove", place(event));
  });
  on("trends", "pointerdown", pressTrend);
  on("strip", "pointerdown", pressStrip);
  ["lanes", "trends"].forEach((id) => on(id, "wheel", turnWheel));
}
