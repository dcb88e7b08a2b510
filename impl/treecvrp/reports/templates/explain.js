"use strict";
const byId = (id) => document.getElementById(id);
const { steps, size, batches } = JSON.parse(byId("data").textContent);
const unpacked = new Map();
let at = 0;

function unpack(batch) {
  if (!unpacked.has(batch)) {
    const bytes = Uint8Array.from(atob(batches[batch]), (c) => c.charCodeAt(0));
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
    unpacked.set(batch, new Response(stream).json());
  }
  return unpacked.get(batch);
}

function markOnMap({ site, dots }) {
  const map = document.querySelector("#map svg");
  if (!map) return;
  map.querySelectorAll("circle").forEach((circle) => circle.remove());
  const add = (attributes) => {
    const circle = map.appendChild(document.createElementNS(map.namespaceURI, "circle"));
    for (const [name, value] of Object.entries(attributes)) circle.setAttribute(name, value);
  };
  add({ cx: site[0], cy: site[1], r: 13, fill: "none", stroke: "#c99700", "stroke-width": 4 });
  for (const [cx, cy, fill] of dots) add({ cx, cy, r: 5, fill });
}

async function show(position) {
  const wanted = (at = Math.max(0, Math.min(steps.length - 1, position)));
  const frame = (await unpack(Math.floor(wanted / size)))[wanted % size];
  if (wanted !== at) return; // the reader has moved on meanwhile
  const step = steps[at];
  byId("step").innerHTML = frame.html; // escaped when the page was made
  byId("slider").value = at;
  byId("number").value = step.number;
  byId("rule").value = step.rule;
  byId("cursor").setAttribute("transform", `translate(${step.x})`);
  byId("cursor").setAttribute("visibility", "visible");
  markOnMap(frame);
  history.replaceState(null, "", `#${step.number}`);
}

// The first step shown at or after this number.
function goTo(number) {
  const position = steps.findIndex((step) => step.number >= number);
  show(position < 0 ? steps.length - 1 : position);
}

// The next step that passes the test, going round at the end.
function seek(test, direction) {
  for (let i = 1; i <= steps.length; i++) {
    const position = (at + direction * i + steps.length) % steps.length;
    if (test(steps[position])) return show(position);
  }
}

const actions = new Map([
  ["arrowleft", () => show(at - 1)],
  ["arrowright", () => show(at + 1)],
  ["home", () => show(0)],
  ["end", () => show(steps.length - 1)],
  ["t", (direction) => seek((step) => step.tours, direction)],
  ["e", (direction) => seek((step) => step.excess, direction)],
  ["r", (direction) => seek((step) => step.rule === steps[at].rule, direction)],
]);

document.addEventListener("keydown", (event) => {
  const action = actions.get(event.key.toLowerCase());
  const ownKeys = event.target.matches("#number, #rule, .wide");
  if (!action || ownKeys || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action(event.shiftKey ? -1 : 1);
});
for (const button of document.querySelectorAll("button[data-key]")) {
  button.addEventListener("click", () => actions.get(button.dataset.key.toLowerCase())(1));
}
byId("slider").addEventListener("input", (event) => show(Number(event.target.value)));
byId("number").addEventListener("change", (event) => goTo(Number(event.target.value)));
byId("rule").addEventListener("change", ({ target }) => seek((s) => s.rule === target.value, 1));
const followAddress = () => goTo(Number(location.hash.slice(1)) || 1);
window.addEventListener("hashchange", followAddress);
followAddress();
