// Draws the charts that are waiting, and from now on each one as it arrives.
(function () {
  const Plotly = window.Plotly;
  // "Figure 5. Stimulus level" is saved as figure-5-stimulus-level.
  const fileName = (chart) =>
    (chart.layout.title?.text ?? "").split("<br>")[0].replace(/<[^>]*>|&[^;\s]+;/g, "").toLowerCase()
      .replaceAll("β", "beta").match(/[\p{L}\p{N}]+/gu)?.slice(0, 8).join("-") ?? "figure";
  const saveAs = (format) => ({
    name: `Save as ${format.toUpperCase()}`,
    icon: format === "svg" ? Plotly.Icons.disk : Plotly.Icons.camera,
    click: (chart) =>
      Plotly.downloadImage(chart, { format, filename: fileName(chart), scale: format === "png" ? 3 : 1, width: null, height: null }),
  });
  const draw = ([id, chart]) => {
    const element = document.getElementById(id);
    if (!element) return;
    element.textContent = "";
    Plotly.newPlot(element, chart.data, chart.layout, {
      responsive: true,
      displayModeBar: true,
      displaylogo: false,
      typesetMath: false,
      modeBarButtons: [[saveAs("svg"), saveAs("png")], ["zoom2d", "pan2d", "resetScale2d"]],
      ...chart.config,
    });
  };
  const waiting = Array.isArray(window.vascCharts) ? window.vascCharts : [];
  // The timeout lets the host attach the output first, and the page stay responsive between charts.
  window.vascCharts = { push: (entry) => setTimeout(draw, 0, entry) };
  waiting.forEach(window.vascCharts.push);
})();
