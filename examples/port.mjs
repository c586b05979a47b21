// A port of docs/specification.md to Node.js, with no dependencies. Test it with
//
//     xos-auction conform --random 1000 -- node examples/port.mjs
//
// It trusts its input and tries every subset for demand, so it is for small markets only.

import { createHash } from "node:crypto";
import { createInterface } from "node:readline";

const range = (length) => Array.from({ length }, (_, index) => index);

// Section 1. An amount is [numerator, denominator] in lowest terms.

const gcd = (a, b) => (b === 0n ? (a < 0n ? -a : a) : gcd(b, a % b));
const ratio = (top, bottom = 1n) => [top / gcd(top, bottom), bottom / gcd(top, bottom)];
const ZERO = ratio(0n);
const plus = ([a, b], [c, d]) => ratio(a * d + c * b, b * d);
const minus = (x, [c, d]) => plus(x, [-c, d]);
const times = ([a, b], top, bottom = 1n) => ratio(a * top, b * bottom);
const compare = ([a, b], [c, d]) => Math.sign(Number(a * d - c * b));
const sum = (amounts) => amounts.reduce(plus, ZERO);
const largest = (amounts) => amounts.reduce((x, y) => (compare(y, x) > 0 ? y : x), ZERO);
const spell = ([top, bottom]) => (bottom === 1n ? `${top}` : `${top}/${bottom}`);

function amount(text) {
  if (text.includes("/")) return ratio(...text.split("/").map(BigInt));
  const [decimal, exponent = "0"] = text.trim().split(/e/i);
  const [whole, part = ""] = decimal.split(".");
  const shift = BigInt(exponent) - BigInt(part.length);
  const digits = BigInt(whole + part);
  return shift < 0n ? ratio(digits, 10n ** -shift) : ratio(digits * 10n ** shift);
}

// JSON.parse would round numbers to doubles, so each is put in quotes first.
const parseExactly = (line) =>
  JSON.parse(line.replace(/"(?:[^"\\]|\\.)*"|(-?\d[\d.eE+-]*)/g, (all, n) => (n ? `"${n}"` : all)));

// Sections 2 and 3. A bundle is a list of item numbers.

function readBidder(entry, items) {
  const named = new Set();
  const number = (name) => {
    named.add(items.indexOf(name));
    return items.indexOf(name);
  };
  const byItem = (object = {}, read = amount) =>
    new Map(Object.entries(object).map(([name, field]) => [number(name), read(field)]));
  const pick = (table, bundle) => bundle.map((item) => table.get(item) ?? ZERO);

  const values = byItem(entry.values);
  const clauses = (entry.clauses ?? []).map((clause) => byItem(clause));
  const covers = byItem(entry.covers, (elements) => elements);
  const bids = (entry.bids ?? []).map((bid) => [bid.items.map(number), amount(bid.value)]);
  const added = (bundle) => sum(pick(values, bundle));
  const value = {
    additive: added,
    unit_demand: (bundle) => largest(pick(values, bundle)),
    xos: (bundle) => largest(clauses.map((clause) => sum(pick(clause, bundle)))),
    budget_additive: (bundle) => [added(bundle), amount(entry.budget)].sort(compare)[0],
    coverage: (bundle) => {
      const covered = new Set(bundle.flatMap((item) => covers.get(item) ?? []));
      return sum([...covered].map((element) => amount(entry.weights[element])));
    },
    xor: (bundle) =>
      largest(bids.map(([own, bid]) => (own.every((item) => bundle.includes(item)) ? bid : ZERO))),
  }[entry.type];
  const uncapped = entry.type === "budget_additive" ? added : () => ZERO;
  return { name: entry.name, named, value, uncapped };
}

// Section 4.

function demand(bidder, prices, available) {
  let subsets = [[]];
  for (const item of available.filter((item) => bidder.named.has(item))) {
    subsets = subsets.flatMap((bundle) => [bundle, [...bundle, item]]);
  }
  const offers = subsets.map((bundle) => {
    const payment = sum(bundle.map((item) => prices[item]));
    return { bundle, payment, profit: minus(bidder.value(bundle), payment) };
  });
  const byTieRules = (x, y) =>
    compare(y.profit, x.profit) ||
    x.bundle.length - y.bundle.length ||
    compare(bidder.uncapped(y.bundle), bidder.uncapped(x.bundle)) ||
    x.bundle.map((item, position) => item - y.bundle[position]).find((gap) => gap !== 0);
  return offers.sort(byTieRules)[0];
}

// Section 5.

function shape(m) {
  let [log, alpha] = [1, 1];
  while (2 ** log < m) log++;
  while (alpha * alpha < log) alpha++;
  return { alpha, w: Math.ceil((4 * log) / alpha) };
}

function scaleOf(welfare) {
  if (compare(welfare, ZERO) === 0) return ZERO;
  let scale = ratio(1n);
  while (compare(scale, welfare) < 0) scale = times(scale, 2n);
  while (compare(times(scale, 1n, 2n), welfare) >= 0) scale = times(scale, 1n, 2n);
  return scale;
}

// Section 7.

function draw(seed, label, bound) {
  for (let attempt = 0; ; attempt++) {
    const x = BigInt("0x" + createHash("sha256").update(`${seed}/${label}/${attempt}`).digest("hex"));
    if (x < 2n ** 256n - (2n ** 256n % BigInt(bound))) return Number(x % BigInt(bound));
  }
}

const members = (groups, group) => range(groups.length).filter((i) => groups[i] === group);

function coinsFromSeed(seed, n, m) {
  const { alpha, w } = shape(m);
  const groups = range(n).map((i) => ["stat", "uniform", "final"][draw(seed, `group/${i}`, 3)]);
  const order = members(groups, "uniform");
  for (let t = order.length - 1; t >= 1; t--) {
    const other = draw(seed, `order/${t}`, t + 1);
    [order[t], order[other]] = [order[other], order[t]];
  }
  const chunks = range(alpha).map((index) => index + 1);
  return {
    grand_bundle: draw(seed, "grand_bundle", 2) === 0,
    groups,
    r: 1 + draw(seed, "r", w),
    order,
    stop_at: chunks.find((k) => draw(seed, `stop/${k}`, alpha) === 0) ?? null,
  };
}

// Section 8. Sales are a Map from bidder to { bundle, payment }.

const firstLargest = (amounts) => amounts.findIndex((x) => compare(x, largest(amounts)) === 0);

function fixedPriceAuction(visitors, prices) {
  let available = range(prices.length);
  const sales = new Map();
  for (const bidder of visitors) {
    sales.set(bidder, demand(bidder, prices, available));
    available = available.filter((item) => !sales.get(bidder).bundle.includes(item));
  }
  return sales;
}

function greedyWelfare(stat, m) {
  const held = stat.map(() => []);
  for (const item of stat.length > 0 ? range(m) : []) {
    const gains = stat.map(({ value }, i) => minus(value([...held[i], item]), value(held[i])));
    held[firstLargest(gains)].push(item);
  }
  return sum(stat.map(({ value }, i) => value(held[i])));
}

function mechanism(bidders, m, coins) {
  if (coins.grand_bundle) {
    const bids = bidders.map(({ value }) => value(range(m)));
    const winner = firstLargest(bids);
    const payment = largest(bids.filter((_, i) => i !== winner));
    return ["second_price", new Map([[bidders[winner], { bundle: range(m), payment }]])];
  }
  const these = (numbers) => numbers.map((i) => bidders[i]);
  const scale = scaleOf(greedyWelfare(these(members(coins.groups, "stat")), m));
  const { alpha, w } = shape(m);
  const halfPrice = (bin) => times(scale, 2n ** BigInt(bin), 2n * BigInt(m) ** 2n);
  const finalPrices = Array(m).fill(ZERO);
  for (let k = 1; k <= alpha; k++) {
    const sales = fixedPriceAuction(these(coins.order), Array(m).fill(halfPrice((k - 1) * w + 1)));
    if (coins.stop_at === k) return ["uniform", sales];
    for (const { bundle } of sales.values()) {
      for (const item of bundle) finalPrices[item] = halfPrice((k - 1) * w + coins.r);
    }
  }
  return ["final", fixedPriceAuction(these(members(coins.groups, "final")), finalPrices)];
}

// Sections 9 and 10.

for await (const line of createInterface({ input: process.stdin })) {
  const { instance, seed } = parseExactly(line);
  const { items } = instance;
  const bidders = instance.bidders.map((entry) => readBidder(entry, items));
  const coins = JSON.parse(line).coins ?? coinsFromSeed(seed, bidders.length, items.length);
  const [branch, sales] = mechanism(bidders, items.length, coins);
  const sale = (bidder) => sales.get(bidder) ?? { bundle: [], payment: ZERO };
  const byName = (field) => Object.fromEntries(bidders.map((b) => [b.name, field(sale(b))]));
  const result = {
    version: 1,
    branch,
    coins,
    allocation: byName(({ bundle }) => bundle.map((item) => items[item])),
    payments: byName(({ payment }) => spell(payment)),
    welfare: spell(sum(bidders.map((bidder) => bidder.value(sale(bidder).bundle)))),
    revenue: spell(sum(bidders.map((bidder) => sale(bidder).payment))),
  };
  console.log(JSON.stringify(result));
}
