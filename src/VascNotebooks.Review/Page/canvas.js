// Drawing on a canvas whose x axis is time.
const FONT = "11px Helvetica, Arial, sans-serif";

const styles = getComputedStyle(document.documentElement);

export const colour = (name) => styles.getPropertyValue(`--${name}`);

export function timeAt(canvas, clientX, { fromS, toS }) {
  const { left, width } = canvas.getBoundingClientRect();
  return fromS + ((clientX - left) / width) * (toS - fromS);
}

/** The least and greatest of the values that are present, a little apart if they are equal. */
export function extent(values) {
  let least = Infinity, greatest = -Infinity;
  for (const value of values) {
    if (value !== null && value < least) least = value;
    if (value !== null && value > greatest) greatest = value;
  }
  if (least > greatest) return null;
  const room = least === greatest ? Math.abs(least) / 100 || 1 : 0;
  return [least - room, greatest + room];
}

/** Round values within a range, at least a step apart. */
export function ticks(from, to, leastStep) {
  const decade = 10 ** Math.floor(Math.log10(leastStep)), step = [1, 2, 5, 10].map((n) => n * decade).find((n) => n >= leastStep);
  const first = Math.ceil(from / step), count = Math.floor(to / step) - first + 1;
  return Array.from({ length: count }, (_, i) => Number(((first + i) * step).toPrecision(12)));
}

/** A cleared canvas, at the screen's resolution. */
export class Sheet {
  constructor(canvas, { fromS, toS }) {
    Object.assign(this, { fromS, toS, width: canvas.clientWidth, height: canvas.clientHeight });
    const [width, height] = [this.width, this.height].map((size) => Math.round(size * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    this.pen = canvas.getContext("2d");
    this.pen.reset();
    this.pen.scale(devicePixelRatio, devicePixelRatio);
    this.pen.font = FONT;
  }

  x(timeS) {
    return ((timeS - this.fromS) / (this.toS - this.fromS)) * this.width;
  }

  timeTicks() {
    return ticks(this.fromS, this.toS, ((this.toS - this.fromS) * 70) / Math.max(this.width, 70));
  }

  /** Draws between a scale's lines and its labels. `draw` is given the height of a value, which stays from top to bottom. */
  onScale([least, greatest], top, bottom, draw) {
    const y = (value) => bottom - Math.min(Math.max((value - least) / (greatest - least), 0), 1) * (bottom - top);
    const values = ticks(least, greatest, ((greatest - least) * 12) / Math.min(Math.max(bottom - top, 12), 60));
    values.forEach((value) => this.box(0, y(value), this.width, 1, colour("rule"), 0.4));
    draw(y);
    for (const value of values) {
      this.box(0, y(value) - 6, this.pen.measureText(value).width + 4, 12, colour("paper"), 0.7);
      this.text(value, 2, y(value) + 4, colour("faint"));
    }
  }

  box(x, y, width, height, fill, opacity = 1) {
    Object.assign(this.pen, { fillStyle: fill, globalAlpha: opacity });
    this.pen.fillRect(x, y, width, height);
    this.pen.globalAlpha = 1;
  }

  /** Shades a span from top to bottom, or draws a line if it is short. */
  shade(startS, endS, fill, opacity) {
    const left = Math.max(this.x(startS), -2), width = Math.min(this.x(endS), this.width + 2) - left;
    if (width >= 0) this.box(left, 0, Math.max(width, 1), this.height, fill, width < 1 ? Math.max(opacity, 0.6) : opacity);
  }

  /** A centred text is left out at the edges, where 288 would be cut to 88. */
  text(text, x, y, fill, align = "left") {
    if (align === "center" && Math.min(x, this.width - x) < this.pen.measureText(text).width / 2) return;
    Object.assign(this.pen, { fillStyle: fill, textAlign: align });
    this.pen.fillText(text, x, y);
  }

  /** A beat's kind shows in its shape as well as its colour. */
  beat(kind, x, y, radius, ink) {
    const { pen } = this;
    if (radius < 2) return this.box(x - radius, y - radius, 2 * radius, 2 * radius, ink);
    Object.assign(pen, { fillStyle: ink, strokeStyle: ink, lineWidth: 1.5 });
    pen.beginPath();
    if (kind === "ectopic") [[0, -1.4], [1.3, 1], [-1.3, 1]].forEach(([dx, dy]) => pen.lineTo(x + dx * radius, y + dy * radius));
    else pen.arc(x, y, radius, 0, 2 * Math.PI);
    return kind === "rejected" ? pen.stroke() : pen.fill();
  }

  doubts(timesS) {
    const { pen } = this;
    pen.fillStyle = colour("doubt");
    pen.beginPath();
    for (const x of timesS.map((timeS) => this.x(timeS))) {
      pen.moveTo(x - 3.5, 0);
      pen.lineTo(x + 3.5, 0);
      pen.lineTo(x, 6);
    }
    pen.fill();
  }
}
