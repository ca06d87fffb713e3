// Draws the intervals and β: under the channels on their axis, and as a strip of the whole recording.
import { Sheet, colour, extent } from "./canvas.js";
import { model } from "./model.js";

const MOST_LARGE_POINTS = 150, FAR_RATIO = 2.5;

// A point that does not count can lie anywhere. If it is far from those that do, it stops at the scale's end.
function rangeOf(points) {
  const [, greatest] = extent(points.filter(({ kind }) => kind !== "rejected").map(({ value }) => value)) ?? [0, Infinity];
  return extent(points.map(({ value, kind }) => (kind !== "rejected" || (value > 0 && value < FAR_RATIO * greatest) ? value : null)));
}

function drawPoints(sheet, points, top, bottom) {
  const range = rangeOf(points), radius = points.length > MOST_LARGE_POINTS ? 1 : 3;
  const draw = (y) => ["rejected", "normal", "ectopic"].forEach((kind) => {
    const ink = colour(kind);
    for (const { timeS, value } of points.filter((point) => point.kind === kind))
      sheet.beat(kind, sheet.x(timeS), value === null ? bottom : y(value), radius, ink);
  });
  if (range) sheet.onScale(range, top, bottom, draw);
  else draw(() => bottom);
}

export function drawTrend(canvas, points) {
  const sheet = new Sheet(canvas, model);
  drawPoints(sheet, points, 8, sheet.height - 8);
}

export function drawAxis(canvas) {
  const sheet = new Sheet(canvas, model);
  for (const timeS of sheet.timeTicks()) {
    sheet.box(sheet.x(timeS), 0, 1, 4, colour("faint"));
    sheet.text(timeS, sheet.x(timeS), 17, colour("ink"), "center");
  }
}

export function drawStrip(canvas) {
  const { state, strip } = model, sheet = new Sheet(canvas, { fromS: state.startS, toS: state.endS });
  const split = state.hasBeta ? sheet.height / 2 + 4 : sheet.height;
  drawPoints(sheet, strip?.intervals ?? [], 12, split - 6);
  if (state.hasBeta) {
    sheet.box(0, split, sheet.width, 1, colour("rule"));
    drawPoints(sheet, strip?.beta ?? [], split + 6, sheet.height - 6);
  }
  sheet.doubts(strip?.doubtsS ?? []);
  const edit = colour("edit");
  for (const { correction: { timeS, endS } } of state.corrections)
    sheet.box(sheet.x(timeS) - 1, sheet.height - 5, sheet.x(endS) - sheet.x(timeS) + 2, 5, edit);
}

/** Moves the frame that shows where in the strip the view lies. */
export function placeFrame({ style }) {
  const { startS, endS } = model.state, percent = (seconds) => `${(100 * seconds) / (endS - startS)}%`;
  Object.assign(style, { left: percent(model.fromS - startS), width: percent(model.toS - model.fromS) });
}
