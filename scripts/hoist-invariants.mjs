// Takes out of a WebAssembly module's loops what engines would work out again in each turn. It changes no result.
// The module is in the text format, and is handled as nested arrays of its tokens.

function parse(text) {
  const open = [[]];
  for (const [token] of text.matchAll(/;;.*|"(?:[^"\\]|\\.)*"|[()]|[^\s()]+/g)) {
    if (token === "(") open.push([]);
    else if (token === ")") open.at(-2).push(open.pop());
    else if (!token.startsWith(";;")) open.at(-1).push(token);
  }
  return open[0][0];
}

const print = (node) => (Array.isArray(node) ? `(${node.map(print).join(" ")})` : node);

/** Tests a `for` loop at its end. Node 20 hoists arithmetic only out of a loop that is sure to run. */
function rotate(node) {
  if (!Array.isArray(node)) return node;
  const children = node.map(rotate);
  const [kind, label, body, after] = children;
  if (kind !== "loop" || after || body[0] !== "if" || body.length !== 3) return children;
  const [, test, [, ...steps]] = body;
  const last = steps.pop();
  const isFor = print(last) === `(br ${label})` && ![test, steps].flat(Infinity).includes(label);
  return isFor ? ["if", test, ["then", ["loop", label, ...steps, ["br_if", label, test]]]] : children;
}

/**
 * V8 builds a vector constant anew wherever it is used, from three instructions. So each becomes a global, and is read
 * once before the outermost loop. `names` collects them by value.
 */
function hoistConstants(func, names) {
  const locals = new Set();
  const visit = (node, inLoop) => {
    if (!Array.isArray(node)) return node;
    if (node[0] === "v128.const" && node.slice(2).some(Number)) {
      const name = names.get(print(node)) ?? `$vector${names.size}`;
      names.set(print(node), name);
      inLoop?.add(name);
      return [inLoop ? "local.get" : "global.get", name];
    }
    if (node[0] !== "loop" || inLoop || node[2][0] === "result") return node.map((child) => visit(child, inLoop));
    const used = new Set();
    const loop = node.map((child) => visit(child, used));
    for (const name of used) locals.add(name);
    return ["block", ...[...used].map((name) => ["local.set", name, ["global.get", name]]), loop];
  };
  const result = visit(func);
  const start = result.findIndex((node, k) => k > 1 && !["type", "param", "result", "local"].includes(node[0]));
  return result.toSpliced(start, 0, ...[...locals].map((name) => ["local", name, "v128"]));
}

export function hoistInvariants(text) {
  const names = new Map();
  const module = parse(text).map((node) => (node[0] === "func" ? hoistConstants(rotate(node), names) : node));
  // An engine would fold a global that is not mutable back into the code.
  return print([...module, ...[...names].map(([value, name]) => ["global", name, ["mut", "v128"], value])]);
}
