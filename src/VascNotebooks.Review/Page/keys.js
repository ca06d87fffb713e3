// The keyboard. index.html lists these keys for the user.
import { commands } from "./commands.js";

const PLAIN = {
  d: "nextDoubt", ".": "nextBeat", ",": "previousBeat", n: "markNormal", e: "markEctopic", delete: "remove", backspace: "remove",
  arrowdown: "nextChannel", arrowup: "previousChannel", arrowright: "later", arrowleft: "earlier", home: "start", end: "end",
  "+": "zoomIn", "=": "zoomIn", "-": "zoomOut", 0: "whole", escape: "deselect", "?": "help",
};
const WITH_CONTROL = { z: "undo", y: "redo" };
const REVERSED_BY_SHIFT = { nextDoubt: "previousDoubt", undo: "redo" };

export function listenToKeys() {
  addEventListener("keydown", (event) => {
    if (event.altKey || event.target.type === "number" || document.querySelector("dialog[open], .ended")) return;
    const key = event.key.toLowerCase(), hasControl = event.ctrlKey || event.metaKey, name = (hasControl ? WITH_CONTROL : PLAIN)[key];
    const tool = hasControl ? undefined : document.getElementsByName("tool")[Number(key) - 1];
    if (tool) tool.checked = true;
    if (!name) return;
    event.preventDefault();
    commands[(event.shiftKey && REVERSED_BY_SHIFT[name]) || name]();
  });
}
