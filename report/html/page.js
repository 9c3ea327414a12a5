// Sorting, searching and a site's detail. The page is complete without it.
// Text from the data is only ever set as text, never as markup.
"use strict";
(() => {
  const table = document.getElementById("site-table");
  const body = table.tBodies[0];
  const rows = Array.from(body.rows);
  const DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
  let details = null;
  let open = null;

  function add(parent, tag, attributes = {}, text = "") {
    const isDrawn = tag === "svg" || parent instanceof SVGElement;
    const element = isDrawn
      ? document.createElementNS("http://www.w3.org/2000/svg", tag)
      : document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    element.textContent = text;
    return parent.appendChild(element);
  }

  function roundUp(value) {
    const power = 10 ** Math.floor(Math.log10(value));
    return power * [1, 2, 3, 4, 6, 8, 10].find((factor) => factor * power >= value * 0.999999);
  }

  const percent = (share) => `${100 * share}%`;

  function addAxes(parent, title, top, labels, labelOffset) {
    const figure = add(parent, "figure", { class: "chart" });
    add(figure, "div", { class: "axis" }, title);
    const svg = add(add(figure, "div", { class: "plot" }), "svg", { role: "img", "aria-label": title });
    const format = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });
    for (const share of [0, 0.5, 1]) {
      const y = percent(1 - share);
      add(svg, "line", { class: "grid", x2: "100%", y1: y, y2: y });
      add(svg, "text", { class: "y", x: -6, y, dy: 4 }, format.format(top * share));
    }
    labels.forEach((label, i) => {
      const x = percent(i / labels.length);
      add(svg, "line", { class: "grid", x1: x, x2: x, y2: "100%" });
      add(svg, "text", { x: percent((i + labelOffset) / labels.length), y: "100%", dy: 16 }, label);
    });
    return svg;
  }

  // `bars` are [left, width, value], with left and width as shares of the axis.
  function addChart(parent, title, bars, labels, labelOffset) {
    const top = roundUp(Math.max(...bars.map((bar) => bar[2])));
    const svg = addAxes(parent, title, top, labels, labelOffset);
    for (const [left, width, value] of bars) {
      const height = value > 0 ? Math.max(value / top, 0.015) : 0;
      add(svg, "rect", {
        class: "bar", x: percent(left), width: percent(width), y: percent(1 - height), height: percent(height),
      });
    }
  }

  function addTraffic(parent, traffic) {
    const peak = traffic.counter ? 100 : traffic.peak;
    const top = roundUp(peak);
    const hours = traffic.marks.length;
    const what = traffic.counter ? "The cells' own availability (%)" : `Traffic (${details.unit})`;
    const svg = addAxes(parent, `${what}, hour by hour around its longest outage`, top, traffic.ticks, 0);
    const legend = add(svg.closest("figure"), "div", { class: "legend" });
    const addKey = (name, tag, attributes) => {
      const key = add(legend, "span");
      add(add(key, "svg"), tag, attributes);
      key.append(name);
    };
    const bands = [];
    for (const [letter, pen, name] of [["t", "ticket", "Ticket"], ["u", "silence", "Outage with no ticket"]]) {
      const runs = Array.from(traffic.marks.matchAll(new RegExp(`${letter}+`, "g")));
      for (const run of runs) {
        add(svg, "rect", { class: pen, x: percent(run.index / hours), width: percent(run[0].length / hours), height: "100%" });
      }
      if (runs.length > 0) bands.push([pen, name]);
    }
    const lines = add(svg, "svg", { viewBox: `0 0 ${hours} 100`, preserveAspectRatio: "none", class: "thin" });
    for (const [levels, pen, name] of [[traffic.expected, "dashed", "Expected"], [traffic.actual, "solid", "Carried"]]) {
      const points = Array.from(atob(levels), (level, hour) => `${hour + 0.5},${100 - (level.charCodeAt(0) * peak) / top}`);
      add(lines, "polyline", { class: pen, points: points.join(" ") });
      addKey(name, "line", { class: pen, x2: 24, y1: 5, y2: 5 });
    }
    for (const [pen, name] of bands) addKey(name, "rect", { class: pen, width: 24, height: 10 });
  }

  function addDetail(parent, site) {
    const charts = add(parent, "div", { class: "pair" });
    const outages = [];
    for (let i = 0; i < site.down.length; i += 2) {
      outages.push([site.down[i] / details.bins, 0.85 / details.bins, site.down[i + 1] / 3600]);
    }
    if (outages.length > 0) {
      addChart(charts, `Outages: hours down in each ${details.bin}`, outages, details.ticks, 0);
    } else {
      add(charts, "p", {}, "No downtime in this period.");
    }
    if (site.week) {
      const hours = Array.from(atob(site.week), (level, hour) =>
        [hour / 168, 1 / 168, (level.charCodeAt(0) / 100) * site.peak]);
      addChart(charts, `The usual week (${details.unit})`, hours, DAYS, 0.5);
    }
    if (site.traffic) addTraffic(parent, site.traffic);
    const list = add(parent, "ul");
    for (const sentence of site.checks) add(list, "li", {}, sentence);
  }

  function close() {
    if (open) {
      open.nextSibling.remove();
      open.querySelector("button").setAttribute("aria-expanded", "false");
    }
    open = null;
  }

  function toggle(row) {
    const wasOpen = row === open;
    close();
    if (wasOpen) return;
    details = details || JSON.parse(document.getElementById("site-data").textContent);
    const detail = document.createElement("tr");
    detail.className = "detail";
    addDetail(add(add(detail, "td", { colspan: row.cells.length }), "div"), details.sites[row.dataset.site]);
    row.after(detail);
    row.querySelector("button").setAttribute("aria-expanded", "true");
    open = row;
  }

  // Unknown figures stay last in either direction.
  function sortBy(header) {
    const column = header.cellIndex;
    const current = header.getAttribute("aria-sort");
    const isAscending = current ? current === "descending" : column === 0;
    const sign = isAscending ? 1 : -1;
    const names = new Intl.Collator("en", { numeric: true });
    const key = (row) => (column === 0 ? row.cells[0].firstChild.textContent : row.cells[column].dataset.key);
    const keyed = rows.map((row) => [key(row), row]);
    keyed.sort(([a], [b]) => {
      if (a === undefined || b === undefined) return (a === undefined) - (b === undefined);
      return sign * (column === 0 ? names.compare(a, b) : a - b);
    });
    close();
    for (const other of header.parentNode.cells) other.removeAttribute("aria-sort");
    header.setAttribute("aria-sort", isAscending ? "ascending" : "descending");
    body.append(...keyed.map(([, row]) => row));
  }

  function search(query) {
    const words = query.toLowerCase().split(/\s+/);
    close();
    for (const row of rows) {
      const text = Array.from(row.cells[0].children, (part) => part.textContent).join(" ").toLowerCase();
      row.hidden = !words.every((word) => text.includes(word));
    }
    const count = rows.filter((row) => !row.hidden).length;
    document.getElementById("found").textContent =
      query ? `${count} of ${rows.length} shown` : "Click a column to sort, or a site for its detail.";
  }

  function makeButton(element) {
    const text = element.textContent;
    element.textContent = "";
    return add(element, "button", { type: "button" }, text);
  }

  for (const header of table.tHead.rows[0].cells) {
    makeButton(header).addEventListener("click", () => sortBy(header));
  }
  for (const row of rows) makeButton(row.cells[0].firstChild).setAttribute("aria-expanded", "false");
  body.addEventListener("click", (event) => {
    const row = event.target.closest("tr[data-site]");
    if (row) toggle(row);
  });
  document.getElementById("search").addEventListener("input", (event) => search(event.target.value));
  document.querySelector(".tools").hidden = false;
  search("");

  // Once the first screen shows, a long table is laid out too, or a capture of the page would miss it.
  addEventListener("load", () => requestAnimationFrame(() =>
    setTimeout(() => table.closest("section").classList.remove("long"))));
})();
