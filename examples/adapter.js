// A solver for `treecvrp conform -- node adapter.js`. Keep the reading and writing; replace `solve`.

// Plain tour partitioning: fill one vehicle after another, in the order of the nodes.
// Always feasible, but not always within 4/3 of LB. Amounts are BigInt.
function solve(capacity, nodes) {
  const tours = [];
  let room = 0n;
  for (const { id, demand } of nodes) {
    let left = demand;
    while (left > 0n) {
      if (room === 0n) {
        const count = left < capacity ? 1n : left / capacity;
        tours.push({ count, deliveries: [] });
        room = capacity;
      }
      const tour = tours.at(-1);
      const amount = left < room ? left : room;
      tour.deliveries.push({ node: id, amount });
      left -= tour.count * amount;
      room -= amount;
    }
  }
  return tours;
}

// JSON.parse would round numbers to doubles, so each is put in quotes first.
function parseExactly(text) {
  const token = /"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g;
  return JSON.parse(text.replace(token, (t) => (t.startsWith('"') ? t : `"${t}"`)));
}

// "2.75" is 275 over 10 ** 2.
function decimal(text) {
  const [mantissa, exponent = "0"] = text.toLowerCase().split("e");
  const [whole, fraction = ""] = mantissa.split(".");
  return { digits: BigInt(whole + fraction), places: fraction.length - Number(exponent) };
}

// Numbers as integers over one power of ten, and that power.
function scaled(texts) {
  const numbers = texts.map(decimal);
  const places = numbers.reduce((most, number) => Math.max(most, number.places), 0);
  return [numbers.map((n) => n.digits * 10n ** BigInt(places - n.places)), places];
}

function answer(instance) {
  const [[capacity, ...demands], places] = scaled([
    instance.capacity,
    ...instance.nodes.map((node) => node.demand),
  ]);
  const [lengths] = scaled(instance.nodes.map((node) => node.length));
  const nodes = instance.nodes.map((n, i) => ({ ...n, length: lengths[i], demand: demands[i] }));

  const stop = (s) => `{"node": ${JSON.stringify(s.node)}, "amount": ${s.amount}e-${places}}`;
  const tour = (t) => `{"count": ${t.count}, "deliveries": [${t.deliveries.map(stop)}]}`;
  console.log(`{"tours": [${solve(capacity, nodes).map(tour)}]}`);
}

// Each line is answered as it comes, which serves `conform` with and without --persistent.
// A document of several lines is answered at the end of the input.
let held = "";
require("node:readline")
  .createInterface({ input: process.stdin })
  .on("line", (line) => {
    const instance = held === "" && parsedIfWhole(line);
    if (instance) answer(instance);
    else held += line.trim();
  })
  .on("close", () => held && answer(parseExactly(held)));

function parsedIfWhole(line) {
  try {
    return parseExactly(line);
  } catch {
    return null;
  }
}
