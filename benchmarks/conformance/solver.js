// The paper's loop with the repairs of docs/errata.md. It shares no code with treecvrp, and is here
// to be broken: mutants.toml lists the edits. One instance a line in, one solution a line out.
"use strict";

const sum = (list, of) => list.reduce((total, item) => total + of(item), 0n);
const compare = (x, y) => (x < y ? -1 : x > y ? 1 : 0);
const byLength = (list) => [...list].sort((x, y) => compare(x.length, y.length));
const isLeaf = (v) => v.children.length === 0;
// A leaf's `parts` say whose demand it holds. `demand` is that of the whole subtree.
const vertex = (length, demand, parts, children) =>
  ({ length, demand, parts, children, depth: 0n });

function postorder(root) {
  const order = [], stack = [root];
  while (stack.length) {
    const v = stack.pop();
    order.push(v);
    for (const child of v.children) stack.push(child);
  }
  return order.reverse();
}

function solve(Q, nodes) {
  const tours = [];
  const traffic = (demand) => (demand + Q - 1n) / Q;

  function take(leaf, wanted) {
    const stops = [];
    while (wanted > 0n && leaf.parts.length) {
      const part = leaf.parts.at(-1);
      const amount = part.amount < wanted ? part.amount : wanted;
      stops.push({ node: part.node, amount });
      part.amount -= amount;
      leaf.demand -= amount;
      wanted -= amount;
      if (part.amount === 0n) leaf.parts.pop();
    }
    return stops;
  }

  // One vehicle, which takes all it can from each leaf in turn.
  function drive(leaves) {
    let stops = [];
    for (const leaf of leaves) stops = stops.concat(take(leaf, Q - sum(stops, (s) => s.amount)));
    if (stops.length) tours.push({ count: 1n, stops });
  }

  function peel(v) {
    const leaf = v.children.find((c) => isLeaf(c) && c.demand >= Q);
    if (!leaf) return false;
    const count = leaf.demand / Q;
    if (leaf.parts.length > 1) drive([leaf]);
    else {
      tours.push({ count, stops: [{ node: leaf.parts[0].node, amount: Q }] });
      leaf.parts[0].amount = leaf.demand %= Q;
    }
    return true;
  }

  function prune(v) {
    if (v.children.every((c) => c.demand > 0n)) return false;
    v.children = v.children.filter((c) => c.demand > 0n);
    return true;
  }

  function condense(v) {
    const c = v.children.find((c) => !isLeaf(c) && traffic(c.demand) === 1n);
    if (!c) return false;
    const branch = postorder(c);
    c.length = sum(branch, (u) => u.length);
    c.parts = branch.flatMap((u) => u.parts);
    c.children = [];
    return true;
  }

  function splice(v) {
    const at = v.children.findIndex((c) => c.children.length === 1);
    if (at < 0) return false;
    const upper = v.children[at], lower = upper.children[0];
    lower.length += upper.length;
    v.children[at] = lower;
    return true;
  }

  function unzip(v) {
    const below = (c) => sum(c.children, (u) => traffic(u.demand));
    const c = v.children.find((c) => !isLeaf(c) && traffic(c.demand) === below(c));
    if (!c) return false;
    for (const u of c.children) u.length += c.length;
    v.children = v.children.flatMap((u) => (u === c ? c.children : [u]));
    return true;
  }

  function unite(v) {
    const leaves = v.children.filter(isLeaf);
    for (let i = 0; i < leaves.length; i++) {
      for (let j = i + 1; j < leaves.length; j++) {
        const x = leaves[i], y = leaves[j];
        if (x.demand + y.demand <= Q) {
          x.length += y.length;
          x.demand += y.demand;
          x.parts = x.parts.concat(y.parts);
          v.children = v.children.filter((c) => c !== y);
          return true;
        }
      }
    }
    return false;
  }

  function slide(v) {
    for (const host of v.children.filter((c) => !isLeaf(c))) {
      const fits = (c) => traffic(host.demand + c.demand) === traffic(host.demand);
      const guest = v.children.find((c) => c !== host && fits(c));
      if (guest) {
        v.children = v.children.filter((c) => c !== guest);
        host.children.push(guest);
        host.demand += guest.demand;
        return true;
      }
    }
    return false;
  }

  function group(v) {
    if (v.children.length < 4) return false;
    const lightest = v.children.filter(isLeaf).sort((x, y) => compare(x.demand, y.demand));
    const three = lightest.slice(0, 3), demand = sum(three, (c) => c.demand);
    if (three.length < 3 || demand > 2n * Q) return false;
    v.children = v.children.filter((c) => !three.includes(c));
    v.children.push(vertex(0n, demand, [], three));
    return true;
  }

  function simplify(root) {
    const operations = [peel, prune, condense, splice, unzip, unite, slide, group];
    for (let changed = true; changed; ) {
      changed = false;
      for (const v of postorder(root)) {
        if (isLeaf(v)) continue;
        while (operations.some((apply) => apply(v))) changed = true;
        v.demand = sum(v.children, (c) => c.demand);
      }
    }
  }

  // Of a vertex whose child branches are settled.
  function isLongChain(v) {
    const leaves = byLength(v.children.filter(isLeaf));
    if (v.children.length !== 3) return false;
    if (leaves.length === 3) return traffic(v.demand) === 2n;
    return leaves.length === 2 && leaves[0].length < v.depth;
  }

  function cascade(chain) {
    const levels = [];
    for (let v = chain; v; v = v.children.find((c) => !isLeaf(c))) {
      levels.push(byLength(v.children.filter(isLeaf)).reverse());
    }
    levels.reverse();
    const order = levels.flat(), spare = levels.map((level) => level.at(-1));
    for (const leaf of order) {
      if (leaf.demand > 0n) drive([leaf, ...spare.filter((u) => u.demand > 0n).slice(0, 2)]);
    }
  }

  function threeLeaves(v, leaves) {
    const [v1, v2, v3] = byLength(leaves.slice(0, 3));
    const a = v.depth;
    if (a <= v1.length + v2.length + v3.length) for (const leaf of [v1, v2, v3]) drive([leaf]);
    else drive([v3, v1]);
  }

  function resolve(v) {
    const chains = v.children.filter((c) => !isLeaf(c)), leaves = v.children.filter(isLeaf);
    if (chains.length >= 2) chains.slice(0, 2).forEach(cascade);
    else if (leaves.length >= 3) threeLeaves(v, leaves);
    else for (const leaf of leaves) drive([leaf]);
  }

  const tree = new Map();
  nodes.forEach(({ id, parent, length, demand }, node) => {
    const v = vertex(length, 0n, [], []);
    if (demand > 0n) v.children.push(vertex(0n, demand, [{ node, amount: demand }], []));
    if (parent !== null) tree.get(parent).children.push(v);
    tree.set(id, v);
  });
  const root = tree.get(nodes[0].id);
  for (;;) {
    simplify(root);
    for (const v of postorder(root).reverse()) {
      for (const c of v.children) c.depth = v.depth + c.length;
    }
    // The depot's branches are independent, so each takes its turn in the same round.
    const unsettled = root.children
      .map((branch) => postorder(branch).find((v) => !isLeaf(v) && !isLongChain(v)))
      .filter(Boolean);
    if (!unsettled.length) break;
    unsettled.forEach(resolve);
  }
  for (const branch of root.children) {
    if (isLeaf(branch)) drive([branch]);
    else cascade(branch);
  }
  // The nodes came in depth-first order, in which a tour crosses no edge twice.
  for (const { stops } of tours) stops.sort((x, y) => x.node - y.node);
  return tours;
}

// Decimal texts as integers over one power of ten, and that power.
function scaled(texts) {
  const numbers = texts.map((text) => {
    const [, whole, fraction = "", exponent = 0] = /(\d+)(?:\.(\d+))?(?:e(.+))?/i.exec(text);
    return [BigInt(whole + fraction), fraction.length - exponent];
  });
  const places = numbers.reduce((most, [, own]) => Math.max(most, own), 0);
  return [numbers.map(([digits, own]) => digits * 10n ** BigInt(places - own)), places];
}

function answer(line) {
  const quote = (token) => (token[0] === '"' ? token : `"${token}"`);
  const { capacity, nodes } = JSON.parse(line.replace(/"(?:[^"\\]|\\.)*"|\d[\d.eE+-]*/g, quote));
  const [demands, places] = scaled(nodes.map((node) => node.demand).concat(capacity));
  const [lengths] = scaled(nodes.map((node) => node.length));
  const exact = nodes.map((node, i) => ({ ...node, length: lengths[i], demand: demands[i] }));
  const unit = places ? `e-${places}` : "";
  const stop = (s) => `{"node":${JSON.stringify(nodes[s.node].id)},"amount":${s.amount}${unit}}`;
  const tour = ({ count, stops }) => `{"count":${count},"deliveries":[${stops.map(stop)}]}`;
  return `{"tours":[${solve(demands.at(-1), exact).map(tour)}]}`;
}

require("node:readline")
  .createInterface({ input: process.stdin })
  .on("line", (line) => console.log(answer(line)));
