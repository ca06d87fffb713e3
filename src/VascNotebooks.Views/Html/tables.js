// Turns the pages of long tables (TableMarkup.cs). One listener serves every table, whenever it arrives.
if (!window.vascTables) {
  const states = (window.vascTables = new WeakMap());
  document.addEventListener("click", ({ target }) => {
    const move = target.dataset?.vascPage;
    if (!move) return;
    const pager = target.parentElement, table = pager.previousElementSibling, body = table.tBodies[0];
    if (!states.has(pager)) states.set(pager, { ...JSON.parse(pager.querySelector("script").textContent), first: 0, size: body.rows.length });
    const state = states.get(pager), { rows, size, gapAt, omitted, longest } = state;
    const last = Math.floor((rows.length - 1) / size) * size;
    state.first = { previous: Math.max(state.first - size, 0), next: Math.min(state.first + size, last), last }[move] ?? 0;
    const end = move === "all" ? rows.length : Math.min(state.first + size, rows.length);

    body.replaceChildren(...rows.slice(state.first, end).map((texts) => {
      const row = document.createElement("tr");
      texts.forEach((text, column) => {
        const cell = Object.assign(row.insertCell(), { className: table.tHead.rows[0].cells[column].className });
        cell.append(text.length > longest ? Object.assign(document.createElement("div"), { className: "vasc-prose", textContent: text }) : text);
      });
      return row;
    }));
    const number = (index) => index + 1 + (index < gapAt ? 0 : omitted);
    pager.querySelector("span").textContent = `${number(state.first)} to ${number(end - 1)}`;
  });
}
