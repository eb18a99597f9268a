// What the release build does to the sources to weigh less, beyond what a game's minifier may safely do.
import { readFileSync } from "node:fs";
import { parseSync } from "vite";

/** The commonest first, as minifiers have them, which gzip likes. */
const LETTERS = "etnriaoscludfpmhgvybwSCTEDOkAjMNPFILRBVHUWGKqJYXZQ".split("");

function* nodesIn(value) {
  if (typeof value !== "object" || value === null) return;
  if (value.type) yield value;
  for (const child of Object.values(value)) yield* nodesIn(child);
}

const isThis = (node) => node?.type === "ThisExpression";

/** False where a class may reach its members by other means than `this.name` and `const { name } = this`. */
function isPlain({ body }) {
  const methods = new Set(body.body.map(({ value }) => value));
  return [...nodesIn(body.body)].every((node) => {
    if (/^(Function|Class)(Expression|Declaration)$/.test(node.type) && !methods.has(node))
      return ![...nodesIn(node)].some(isThis);
    if (node.type === "MemberExpression") return !(node.computed && isThis(node.object));
    return !(node.callee?.object?.name === "Object" && node.arguments.some(isThis));
  });
}

/** The places where a class names each of its own members, and the names that it reads of anything else. */
function namesIn({ body }) {
  const own = new Map(body.body.flatMap(({ key }) => (key ? [[key.name, []]] : [])));
  for (const { key } of body.body) own.get(key?.name)?.push({ key });
  const foreign = new Set();
  const note = (owner, key, shorthand) =>
    isThis(owner) ? own.get(key.name)?.push({ key, shorthand }) : foreign.add(key.name);
  const sources = new Map();
  for (const node of nodesIn(body)) {
    if (node.type === "MemberExpression" && !node.computed) note(node.object, node.property, false);
    if (node.type === "VariableDeclarator") sources.set(node.id, node.init);
    if (node.type === "ObjectPattern")
      for (const { key, shorthand } of node.properties) if (key) note(sources.get(node), key, shorthand);
  }
  return { own, foreign };
}

function renamesIn(declaration) {
  const members = declaration.body.body;
  if (declaration.superClass) {
    const clash = members.find(({ key }) => LETTERS.includes(key?.name));
    if (clash) throw new Error(`A subclass's member "${clash.key.name}" may clash with a short name of its base's.`);
    return [];
  }
  if (!isPlain(declaration)) return [];
  const { own, foreign } = namesIn(declaration);
  const isPrivate = (member) => member.accessibility === "private" && !member.static && member.kind !== "constructor";
  const names = members
    .filter(isPrivate)
    .map(({ key }) => key.name)
    // What it reads of another object may be of another instance.
    .filter((name) => !foreign.has(name));
  const free = LETTERS.filter((letter) => !own.has(letter));
  return [...new Set(names)]
    .sort((a, b) => own.get(b).length - own.get(a).length)
    .slice(0, free.length)
    .flatMap((name, k) =>
      own.get(name).map(({ key, shorthand }) => ({ ...key, text: shorthand ? `${free[k]}: ${name}` : free[k] })),
    );
}

/** A constructor must assign a `readonly` field that has no value, so the field needs no declaration at run time. */
function bareFieldsIn({ body, superClass }) {
  const isBare = (member) => member.readonly && !member.value && !member.optional && !member.declare;
  return superClass ? [] : body.body.filter(isBare).map(({ start }) => ({ start, end: start, text: "declare " }));
}

function edited(code, edits) {
  return edits
    .sort((a, b) => b.start - a.start)
    .reduce((text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end), code);
}

/**
 * Gives `private` members names of one letter. The compiler has checked that only their own class uses them, so each
 * class is renamed alone. `#name` would do as much, but fails behind a proxy, such as those of Vue's reactive state.
 */
export function withShortClasses(path, code) {
  if (!code.includes("class ")) return code;
  const classes = [...nodesIn(parseSync(path, code).program)].filter(({ type }) =>
    /^Class(Declaration|Expression)$/.test(type),
  );
  return edited(
    code,
    classes.flatMap((declaration) => [...renamesIn(declaration), ...bareFieldsIn(declaration)]),
  );
}

/** Spaces stay between two signs, which might fuse, and beside an interpolation, which might begin with one. */
const SPARE_SPACE = /(?<=[\w.)\]]) (?=[-+*/=<>!&|{])|(?<=[-+*/=<>&|,;}]) (?=[\w.(])|(?<=[,=*]) (?=-|$)/g;

/** Shaders are text, so no minifier takes out their comments, indents and spaces. Directives keep theirs. */
export function withShortShaders(path, source) {
  const code = source.replace(/^ *\/\/.*\n|^ +/gm, "");
  const tight = (text) => text.replace(/^(?!#).+/gm, (line) => line.replace(SPARE_SPACE, ""));
  const edits = [...nodesIn(parseSync(path, code).program)]
    .filter(({ type }) => type === "TemplateElement")
    .map(({ start, value: { raw } }) => {
      const from = code.indexOf(raw, start);
      return { start: from, end: from + raw.length, text: tight(raw) };
    });
  return edited(code, edits);
}

const isSimplePair = (left, right) =>
  left.type === "ArrayPattern" &&
  right?.type === "ArrayExpression" &&
  left.elements.length === right.elements.length &&
  left.elements.every((target) => target?.type === "Identifier") &&
  right.elements.every((value) => value && value.type !== "SpreadElement");

/** Whether each target can be given its value in turn: no value reads a target before it, and none is a call, which might. */
const isInTurn = (left, right) =>
  right.elements.every((value, k) =>
    [...nodesIn(value)].every(
      ({ type, name }) =>
        type !== "CallExpression" && !left.elements.slice(0, k).some((target) => target.name === name),
    ),
  );

/** Writes `const [a, b] = [x, y]` as `const a = x, b = y`, which minifiers can then fold. */
export function withoutPairs(path, code) {
  if (!/] = \[|]: .* = \[/.test(code)) return code;
  const edits = [...nodesIn(parseSync(path, code).program)].flatMap((node) => {
    const assigned = node.type === "ExpressionStatement" && node.expression.operator === "=" && node.expression;
    const [left, right] = assigned ? [assigned.left, assigned.right] : [node.id, node.init];
    if (!(assigned || node.type === "VariableDeclarator") || !isSimplePair(left, right)) return [];
    if (assigned && !isInTurn(left, right)) return [];
    // Only the text between the values changes, so that they may hold such pairs themselves.
    const gaps = right.elements.map((value, k) => ({
      start: k === 0 ? left.start : right.elements[k - 1].end,
      end: value.start,
      text: `${k === 0 ? "" : ", "}${left.elements[k].name} = `,
    }));
    return [...gaps, { start: right.elements.at(-1).end, end: right.end, text: "" }];
  });
  return edited(code, edits);
}

/** Methods that an engine calls without naming them. */
const UNSPOKEN = ["constructor", "next", "return", "throw", "then", "toString", "valueOf", "toJSON"];

/** For a script that exports nothing: drops the methods that nothing names. */
export function withoutIdleMethods(code) {
  const [methods, named] = [[], new Set(UNSPOKEN)];
  for (const node of nodesIn(parseSync("script.js", code).program)) {
    if (node.type === "MethodDefinition" && !node.computed) methods.push(node);
    else named.add(node.property?.name ?? node.key?.name ?? node.value?.cooked ?? node.value);
  }
  const idle = methods.filter(({ key }) => !named.has(key.name)).map(({ start, end }) => ({ start, end, text: "" }));
  return idle.length > 0 ? withoutIdleMethods(edited(code, idle)) : code;
}

/** The names of classes' members that no plain object, type of one, string or kernel has too. */
export function namesOfMembersOnly(files) {
  const [members, others] = [new Set(), new Set(UNSPOKEN)];
  for (const file of files) {
    const code = readFileSync(file, "utf8");
    if (file.endsWith(".as.ts")) for (const word of code.match(/\w+/g)) others.add(word);
    for (const node of file.endsWith(".as.ts") ? [] : nodesIn(parseSync(file, code).program)) {
      if (/^(Method|Property)Definition$/.test(node.type) && node.key.name) members.add(node.key.name);
      else if (node.type === "ObjectExpression") for (const { key } of node.properties) others.add(key?.name);
      else if (node.type === "TSPropertySignature") others.add(node.key.name);
      else if (node.type === "Literal") others.add(node.value);
    }
  }
  return [...members].filter((name) => !others.has(name));
}
