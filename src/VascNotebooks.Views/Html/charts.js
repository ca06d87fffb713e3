// Draws the charts that are waiting, and from now on each one as it arrives.
(function () {
  const Plotly = window.Plotly;

  // A long series arrives thinned, with every sample packed in its trace's meta (LongSeries.cs). Zooming draws from those.
  const zoom = (() => {
    const MOST_POINTS = 6000, MOST_LARGE_DOTS = 100, LARGE_DOT_PX = 7;

    async function unpack({ start, step, decimals, deflated }, count) {
      const values = new Float64Array(count);
      if (deflated === undefined) return values.map((_, i) => start + i * step);
      const text = atob(deflated), packed = new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
      const inflating = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
      const bytes = new Uint8Array(await new Response(inflating).arrayBuffer()), scale = 10 ** decimals;
      for (let i = 0, at = 0, last = 0; i < count; i++) {
        let code = 0;
        for (let weight = 1, more = true; more; weight *= 128) {
          code += (bytes[at] & 127) * weight;
          more = bytes[at++] > 127;
        }
        if (code > 0) last += code % 2 ? (code - 1) / 2 : -code / 2;
        values[i] = code > 0 ? last / scale : NaN;
      }
      return values;
    }

    // The rule of Thinning.cs, for the indices from first up to end.
    function thinned(y, first, end) {
      const bucket = end - first <= MOST_POINTS ? 1 : Math.ceil((end - first) / (MOST_POINTS / 3 - 1)), kept = new Set([first]);
      for (let start = first; start < end; start += bucket) {
        let least = start, greatest = start, third = start;
        for (let i = start; i < Math.min(start + bucket, end); i++) {
          if (Number.isNaN(y[i])) third = i;
          else {
            if (!(y[i] >= y[least])) least = i;
            if (!(y[i] <= y[greatest])) greatest = i;
          }
        }
        [least, greatest, third].sort((a, b) => a - b).forEach((index) => kept.add(index));
      }
      return [...kept.add(end - 1)];
    }

    async function load({ count, x, y }) {
      const series = { x: await unpack(x, count), y: await unpack(y, count) };
      return { ...series, overview: thinned(series.y, 0, count) };
    }

    function countBelow(sorted, value) {
      let low = 0, high = sorted.length;
      while (low < high) {
        const middle = (low + high) >> 1;
        if (sorted[middle] < value) low = middle + 1;
        else high = middle;
      }
      return low;
    }

    function rangeOf(element, trace) {
      const axis = element.layout[(trace.xaxis ?? "x").replace("x", "xaxis")];
      return axis.range.map((end) => (axis.type === "log" ? 10 ** end : end)).sort((a, b) => a - b);
    }

    // The overview stays on either side, for panning and for the axes' full ranges.
    function pointsWithin({ x, y, overview }, [from, to]) {
      const first = Math.max(countBelow(x, from) - 1, 0), end = Math.min(countBelow(x, to) + 1, x.length);
      const kept = [...overview.filter((i) => i < first), ...thinned(y, first, end), ...overview.filter((i) => i >= end)];
      return { x: kept.map((i) => x[i]), y: kept.map((i) => (Number.isNaN(y[i]) ? null : y[i])) };
    }

    // A crowd of points is drawn small, and grows once few of it are in view.
    function dotSize(x, { crowded }, [from, to]) {
      return x.filter((value) => value >= from && value <= to).length > MOST_LARGE_DOTS ? crowded : LARGE_DOT_PX;
    }

    function follow(element) {
      const indices = element.data.flatMap((trace, index) => (trace.meta?.samples || trace.meta?.crowded ? [index] : []));
      const traces = () => indices.map((index) => element.data[index]);
      const ranges = () => traces().map((trace) => rangeOf(element, trace));
      let loading, drawnFor = String(ranges());
      element.on("plotly_relayout", async () => {
        if (String(ranges()) === drawnFor) return;
        const series = await (loading ??= Promise.all(traces().map(({ meta }) => meta.samples && load(meta.samples))));
        const within = ranges(), points = traces().map((trace, k) => (series[k] ? pointsWithin(series[k], within[k]) : trace));
        const sizes = traces().map(({ meta }, k) => meta.crowded && dotSize(points[k].x, meta, within[k]));
        drawnFor = String(within);
        Plotly.restyle(element, { x: points.map(({ x }) => x), y: points.map(({ y }) => y), "marker.size": sizes }, indices);
      });
    }

    return { follow };
  })();

  // Charts are made for white paper. Amid light text, their greys are mirrored and their paper is clear; hues stay.
  const theme = (() => {
    const DARKEST = 30, LIGHTEST = 235, MOST_GREY_CHROMA = 60;
    const PAPER = { paper_bgcolor: "#fff", plot_bgcolor: "#fff", "font.color": "#444" };
    const pen = document.createElement("canvas").getContext("2d");
    const followed = new Map();

    function parse(colour) {
      pen.fillStyle = "#f00";
      pen.fillStyle = colour;
      const parsed = pen.fillStyle;
      return parsed[0] === "#" ? parsed.match(/\w\w/g).map((hex) => parseInt(hex, 16)) : parsed.match(/[\d.]+/g).map(Number);
    }

    function darkened(colour, path) {
      const [red, green, blue, alpha = 1] = parse(colour);
      if (Math.max(red, green, blue) - Math.min(red, green, blue) > MOST_GREY_CHROMA) return colour;
      const grey = Math.round(LIGHTEST - ((red + green + blue) / 765) * (LIGHTEST - DARKEST));
      return `rgba(${grey},${grey},${grey},${path in PAPER && path !== "font.color" ? 0 : alpha})`;
    }

    // Every colour by its attribute path, as in "annotations[0].font.color". A heat map's cells stay light, and so its figures stay dark.
    const colours = (part, path = "") =>
      Object.entries(part?.type === "heatmap" ? {} : part).flatMap(([key, value]) => {
        const inner = Array.isArray(part) ? `${path}[${key}]` : path ? `${path}.${key}` : key;
        if (typeof value === "string") return key.endsWith("color") ? [[inner, value]] : [];
        return (Array.isArray(value) ? value[0] : value)?.constructor === Object ? colours(value, inner) : [];
      });

    function paint({ data, layout }, light, isDark) {
      const apply = (target, entries) => [...entries].forEach(([path, colour]) => {
        const keys = path.match(/[^.[\]]+/g), last = keys.pop();
        keys.reduce((part, key) => (part[key] ??= {}), target)[last] = isDark ? darkened(colour, path) : colour;
      });
      apply(layout, light.layout);
      data.forEach((trace, index) => apply(trace, light.data[index] ?? []));
    }

    const isAmidLightText = (element) => parse(getComputedStyle(element).color).slice(0, 3).reduce((sum, part) => sum + part) > 382;

    function refresh() {
      for (const [element, state] of followed) {
        if (!element.isConnected) followed.delete(element);
        else if (state.isDark !== isAmidLightText(element)) {
          paint(element, state.light, (state.isDark = !state.isDark));
          Plotly.redraw(element);
        }
      }
    }

    // Colours a chart that is about to be drawn in an element, and again whenever the page's theme changes.
    function follow(element, chart) {
      const layout = new Map([...Object.entries(PAPER), ...colours(chart.layout.template?.layout ?? {}), ...colours(chart.layout)]);
      const state = { light: { layout, data: chart.data.map((trace) => colours(trace)) }, isDark: isAmidLightText(element) };
      if (state.isDark) paint(chart, state.light, true);
      followed.set(element, state);
    }

    // What an element shows, in the colours for print.
    function onPaper(element) {
      const chart = structuredClone({ data: element.data.map(({ meta, ...trace }) => trace), layout: element.layout });
      if (followed.get(element)?.isDark) paint(chart, followed.get(element).light, false);
      return chart;
    }

    // Hosts say that the theme has changed in an attribute of the page, and load its styles a little later.
    const observer = new MutationObserver(() => [0, 500].forEach((delayMs) => setTimeout(refresh, delayMs)));
    const observe = () => [document.documentElement, document.body].forEach((node) => observer.observe(node, { attributes: true }));
    if (document.body) observe();
    else addEventListener("DOMContentLoaded", observe);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", refresh);
    return { follow, onPaper };
  })();

  // "Figure 5. Stimulus level" is saved as figure-5-stimulus-level.
  const fileName = (chart) =>
    (chart.layout.title?.text ?? "").split("<br>")[0].replace(/<[^>]*>|&[^;\s]+;/g, "").toLowerCase()
      .replaceAll("β", "beta").match(/[\p{L}\p{N}]+/gu)?.slice(0, 8).join("-") ?? "figure";
  const saveAs = (format) => ({
    name: `Save as ${format.toUpperCase()}`,
    icon: format === "svg" ? Plotly.Icons.disk : Plotly.Icons.camera,
    click: (element) => {
      const { width, height } = element.querySelector(".main-svg").getBoundingClientRect();
      Plotly.downloadImage(theme.onPaper(element), { format, filename: fileName(element), scale: format === "png" ? 3 : 1, width, height });
    },
  });
  const draw = async ([id, chart]) => {
    const element = document.getElementById(id);
    if (!element) return;
    element.textContent = "";
    theme.follow(element, chart);
    await Plotly.newPlot(element, chart.data, chart.layout, {
      responsive: true,
      displayModeBar: true,
      displaylogo: false,
      typesetMath: false,
      modeBarButtons: [[saveAs("svg"), saveAs("png")], ["zoom2d", "pan2d", "resetScale2d"]],
      ...chart.config,
    });
    zoom.follow(element);
  };
  const waiting = Array.isArray(window.vascCharts) ? window.vascCharts : [];
  // The timeout lets the host attach the output first, and the page stay responsive between charts.
  window.vascCharts = { push: (entry) => setTimeout(draw, 0, entry) };
  waiting.forEach(window.vascCharts.push);
})();
