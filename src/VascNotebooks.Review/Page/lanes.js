// Draws each channel with its beats, verdicts, events and corrections.
import { Sheet, colour, extent } from "./canvas.js";
import { model } from "./model.js";

const TOP_PX = 26, BOTTOM_PX = 20, LEAST_LABEL_PX = 36, LEAST_SAMPLE_DOT_PX = 7;
const SIGNS = { "add-beat": "+", "remove-beat": "×", "normal-beat": "N", "ectopic-beat": "E" };

/** The corrections that apply to a channel. */
export const correctionsOf = (channel) => model.state.corrections.filter(({ channels }) => channels.includes(channel));

function drawSamples(sheet, { startS, stepS, least: samples }, y, ink) {
  const { pen } = sheet, isSparse = sheet.x(startS + stepS) - sheet.x(startS) >= LEAST_SAMPLE_DOT_PX;
  Object.assign(pen, { strokeStyle: ink, lineWidth: 1.2, lineJoin: "round" });
  pen.beginPath();
  samples.forEach((value, i) => {
    if (value === null) return;
    const x = sheet.x(startS + i * stepS);
    pen[samples[i - 1] == null ? "moveTo" : "lineTo"](x, y(value));
    if (isSparse) sheet.box(x - 1.5, y(value) - 1.5, 3, 3, ink);
  });
  pen.stroke();
}

// Each bar reaches to the one before, so that a steep edge is unbroken.
function drawEnvelope(sheet, { startS, stepS, least, greatest }, y, ink) {
  const left = (i) => Math.round(sheet.x(startS + i * stepS));
  sheet.pen.fillStyle = ink;
  least.forEach((low, i) => {
    if (low === null) return;
    const top = y(Math.max(greatest[i], least[i - 1] ?? low)), bottom = y(Math.min(low, greatest[i - 1] ?? low));
    sheet.pen.fillRect(left(i), top - 0.5, Math.max(left(i + 1) - left(i), 1), bottom - top + 1);
  });
}

// A label that would run into the one before is left out.
function drawSpans(sheet, spans, ink, opacity, labelY) {
  let freeFrom = -Infinity;
  for (const { startS, endS, label } of spans) {
    sheet.shade(startS, endS, ink, opacity);
    const x = Math.max(sheet.x(startS), 0) + 3, fits = endS === startS || sheet.x(endS) - x > LEAST_LABEL_PX;
    if (!label || !fits || x < freeFrom) continue;
    sheet.text(label, x, labelY, colour("faint"));
    freeFrom = x + sheet.pen.measureText(label).width + 6;
  }
}

function drawBeats(sheet, beats, y) {
  const inks = { normal: colour("normal"), ectopic: colour("ectopic"), rejected: colour("rejected") }, faint = colour("faint");
  const radius = beats.length * 14 > sheet.width ? 2.5 : 4;
  for (const { timeS, value, kind, intervalS, isIntervalUsed } of beats) {
    const x = sheet.x(timeS), before = sheet.x(timeS - intervalS);
    if (value !== null) sheet.beat(kind, x, y(value), radius, inks[kind]);
    if (x - before < LEAST_LABEL_PX) continue;
    const milliseconds = (1000 * intervalS).toFixed(0);
    sheet.text(isIntervalUsed ? milliseconds : `(${milliseconds})`, (x + before) / 2, sheet.height - 5, faint, "center");
  }
}

// The signs of one beat's corrections stand side by side.
function drawBeatCorrections(sheet, corrections) {
  const ink = colour("edit"), signs = Map.groupBy(corrections, ({ timeS }) => Math.round(sheet.x(timeS) / 4));
  sheet.pen.font = `bold ${sheet.pen.font}`;
  for (const same of signs.values()) {
    sheet.box(sheet.x(same[0].timeS), TOP_PX - 6, 1, sheet.height, ink, 0.45);
    sheet.text([...new Set(same.map(({ action }) => SIGNS[action]))].join(""), sheet.x(same[0].timeS), 17, ink, "center");
  }
}

export function drawLane(canvas, channel, labelsEvents) {
  const sheet = new Sheet(canvas, model), { name } = channel, { drag, selectedS } = model;
  const { wave, findings } = model.window.lanes.find((lane) => lane.channel === name) ?? {};
  const corrections = correctionsOf(name).map(({ correction }) => correction)
    .filter(({ timeS, endS }) => timeS <= model.toS && endS >= model.fromS);
  const badSpans = corrections.filter(({ action }) => action === "bad-span").sort((a, b) => a.timeS - b.timeS)
    .map(({ timeS, endS }) => ({ startS: timeS, endS, label: "marked bad" }));
  const isMarkedBad = (span) => badSpans.some(({ startS, endS }) => startS < span.endS && span.startS < endS);

  sheet.timeTicks().forEach((timeS) => sheet.box(sheet.x(timeS), 0, 1, sheet.height, colour("rule"), 0.4));
  drawSpans(sheet, model.window.events.map((event) => ({ ...event, label: labelsEvents && event.label })), colour("event"), 0.14, 11);
  const unusable = (findings?.unusable ?? []).map((span) => ({ ...span, label: !isMarkedBad(span) && span.reason }));
  drawSpans(sheet, unusable, colour("rejected"), 0.2, sheet.height - 5);
  drawSpans(sheet, badSpans, colour("edit"), 0.2, sheet.height - 5);
  if (selectedS !== null && name === model.channel) sheet.box(sheet.x(selectedS) - 7, 0, 14, sheet.height, colour("normal"), 0.2);

  const range = wave && extent(wave.least.concat(wave.greatest ?? []));
  if (range) {
    sheet.onScale(range, TOP_PX, sheet.height - BOTTOM_PX, (y) => {
      (wave.greatest ? drawEnvelope : drawSamples)(sheet, wave, y, channel.colour ?? colour("ink"));
      drawBeats(sheet, findings?.beats ?? [], y);
    });
  }
  sheet.doubts(findings?.doubtsS ?? []);
  drawBeatCorrections(sheet, corrections.filter(({ action }) => action !== "bad-span"));
  if (drag && (drag.channel ?? name) === name) {
    const [startS, endS] = drag.isSpan ? [drag.fromS, drag.toS].sort((a, b) => a - b) : [drag.toS, drag.toS];
    sheet.shade(startS, endS, colour("edit"), 0.25);
  }
}
