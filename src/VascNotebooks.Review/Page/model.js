// What the page shows, kept in step with the server. Whoever draws it listens for "state", "view" and "strip".
import { get } from "./server.js";

const SHORTEST_S = 0.05, FIRST_LENGTH_S = 12;

export const model = Object.assign(new EventTarget(), {
  /** The server's replies: StateReply, WindowReply, and TrendsReply for the whole recording. */
  state: null,
  window: null,
  strip: null,
  fromS: 0,
  toS: FIRST_LENGTH_S,
  columns: 1000,
  /** The channel whose beats the keys step through, and the time of the selected one or of an unusable span's start. */
  channel: "",
  selectedS: null,
  isSpanSelected: false,
  /** The span that a drag covers: { channel, fromS, toS, isSpan }. */
  drag: null,
});

export const announce = (name, detail) => model.dispatchEvent(new CustomEvent(name, { detail }));

export const lengthS = () => model.toS - model.fromS;

export const findingsOf = (channel) => model.window?.lanes.find((lane) => lane.channel === channel)?.findings;

export const channelsWithBeats = () => model.state.channels.filter(({ doubts }) => doubts !== null).map(({ name }) => name);

// One request at a time: calls that come meanwhile are answered by one more.
function oneAtATime(load) {
  let running = null, isWanted = false;
  return () => {
    isWanted = true;
    return (running ??= (async () => {
      try {
        while (isWanted) {
          isWanted = false;
          await load();
        }
      } catch (error) {
        announce("error", error);
      }
      running = null;
    })());
  };
}

const loadWindow = oneAtATime(async () => {
  const { fromS, toS, columns, channel, state } = model;
  model.window = { ...(await get("window", { from: fromS, to: toS, columns, channel })), fromS, toS, state };
  announce("view");
});

const loadStrip = oneAtATime(async () => {
  const { state, columns, channel } = model;
  model.strip = await get("strip", { from: state.startS, to: state.endS, columns, channel });
  announce("strip");
});

/** Whether what is loaded of the window is not yet that of the view and the results. */
export const isLoading = () => ["fromS", "toS", "state"].some((key) => model.window?.[key] !== model[key]);

export const reload = () => Promise.all([loadWindow(), loadStrip()]);

/** Shows a span, or as much of it as the recording has. */
export function show(fromS, length = lengthS()) {
  const { startS, endS } = model.state;
  length = Math.min(Math.max(length, SHORTEST_S), endS - startS);
  model.fromS = Math.max(Math.min(fromS, endS - length), startS);
  model.toS = model.fromS + length;
  announce("view");
  return loadWindow();
}

export const centreOn = (timeS, length = lengthS()) => show(timeS - length / 2, length);

export function zoom(factor, aroundS) {
  const length = Math.max(lengthS() * factor, SHORTEST_S);
  return show(aroundS - ((aroundS - model.fromS) * length) / lengthS(), length);
}

export function select(channel, timeS, isSpanSelected = false) {
  const isAnother = channel !== model.channel;
  Object.assign(model, { channel, selectedS: timeS, isSpanSelected });
  if (isAnother) {
    announce("state");
    reload();
  }
  announce("view");
}

function adopt(state) {
  model.state = state;
  if (!channelsWithBeats().includes(model.channel)) model.channel = channelsWithBeats()[0] ?? "";
  announce("state");
}

/** Waits for the analysis of the corrections as they now stand, and shows it. */
export const loadResults = oneAtATime(async () => {
  adopt(await get("state", { analysed: true }));
  await reload();
});

/** Shows the corrections at once, and their results when those are ready. */
export async function refresh() {
  adopt(await get("state"));
  loadResults();
}
