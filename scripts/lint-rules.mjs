// The project's own lint rules: which folder may import which, which arithmetic generation may use, and one declaration a statement.
import { isBuiltin } from "node:module";
import { dirname, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const inProject = (path) => relative(root, path).split(sep).join("/");

/** From the bottom up: the folders and files of ours that each may import, besides itself and all that those may. */
const BUILDS_ON = {
  "src/errors": [],
  "src/math/": ["src/errors"],
  "src/jobs/": ["src/math/"],
  "src/geology/": ["src/math/"],
  "src/coarse/": ["src/geology/"],
  "src/detail/": ["src/coarse/"],
  "src/ecology/": ["src/detail/"],
  "src/generators/": ["src/ecology/"],
  "src/ground/": ["src/generators/"],
  "src/queries/": ["src/ground/"],
  "src/options/": ["src/ground/", "src/jobs/"],
  "src/snapshots/": ["src/ground/", "src/jobs/"],
  "src/saves/": ["src/options/", "src/snapshots/"],
  "src/meshing/": ["src/queries/"],
  "src/routes/": ["src/ground/"],
  "src/world/": ["src/meshing/", "src/routes/", "src/saves/"],
  "src/index": ["src/world/"],
  "src/adapter": ["src/world/"],
  "src/maps/": ["src/index"],
  "src/cli/": ["src/maps/", "package.json"],
};
const reachOf = (part) => [...new Set([part, ...(BUILDS_ON[part] ?? []).flatMap(reachOf)])];

const PLUGIN_BASE = ["src/index", "src/adapter", "plugin/common/"];
const PLUGIN_PARTS = ["common", "streaming", "ground", "water", "scatter", "physics", "sky"].map(
  (name) => `plugin/${name}/`,
);

/** All that each folder may import. The first row that fits a file holds. */
const LAYERS = {
  ...Object.fromEntries(Object.keys(BUILDS_ON).map((part) => [part, reachOf(part)])),
  // The network layer has the public API and some general helpers, so a game could have written it.
  "src/net/": ["src/net/", "src/index", "src/errors", "src/math/", "src/ground/area", "src/options/"],
  // A new folder has no place in the order until it is listed above.
  "src/": [],
  ...Object.fromEntries(PLUGIN_PARTS.map((part) => [part, [...new Set([...PLUGIN_BASE, part])]])),
  "plugin/": [...PLUGIN_BASE, "plugin/"],
  "sample-game/": ["sample-game/"],
  "sample-together/page/": ["sample-together/page/", "sample-together/messages", "sample-game/"],
  "sample-together/server/": ["sample-together/server/", "sample-together/messages", "sample-game/"],
};
const NODE_ONLY = ["src/cli/", "sample-together/server/"];
const ENTRY_POINTS = ["terrane", "terrane/maps", "terrane/net", "terrane/babylon"];

function objection(file, source) {
  const [folder, allowed] = Object.entries(LAYERS).find(([prefix]) => file.startsWith(prefix)) ?? [];
  if (!folder) return null;
  if (source.startsWith(".")) {
    const target = inProject(resolve(root, dirname(file), source));
    return allowed.some((prefix) => target.startsWith(prefix))
      ? null
      : `${folder} may import only ${allowed.join(", ")}.`;
  }
  if (/^terrane(\/|$)/.test(source)) {
    if (!folder.startsWith("sample-")) return "Inside the package, import by relative path.";
    return ENTRY_POINTS.includes(source) ? null : `The sample may import only ${ENTRY_POINTS.join(", ")}.`;
  }
  if (isBuiltin(source))
    return NODE_ONLY.includes(folder) ? null : `Only ${NODE_ONLY.join(" and ")} may import Node's modules.`;
  if (!/^@?babylonjs/.test(source)) return null;
  if (folder.startsWith("src/")) return "The core imports no Babylon.";
  const isDeep = /^@babylonjs\/core\/.+\.js$/.test(source) && !/\/(index|legacy|pure)\.js$/.test(source);
  return isDeep || folder !== "plugin/"
    ? null
    : "Import one file of @babylonjs/core, with its .js, so games stay small.";
}

const importDirection = {
  create(context) {
    const check = ({ source }) => {
      const message = typeof source?.value === "string" && objection(inProject(context.filename), source.value);
      if (message) context.report({ node: source, message });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
      TSImportType: check,
    };
  },
};

/** These differ in their last bits from engine to engine, or from call to call. */
const UNPORTABLE = /^(a?(sin|cos|tan)h?|atan2|exp|expm1|log.*|pow|hypot|cbrt|random)$/;

const portableMath = {
  create(context) {
    const refuse = (node, what) =>
      context.report({ node, message: `${what} is not the same on every engine; use src/math/ instead.` });
    const checkName = (node, key) => {
      const name = key?.name ?? key?.value;
      if (UNPORTABLE.test(name)) refuse(node, `Math.${name}`);
    };
    const checkOperator = (node) => node.operator.startsWith("**") && refuse(node, "**");
    return {
      MemberExpression: (node) => node.object.name === "Math" && checkName(node, node.property),
      VariableDeclarator: ({ id, init }) =>
        init?.name === "Math" && id.properties?.forEach((property) => checkName(property, property.key)),
      BinaryExpression: checkOperator,
      AssignmentExpression: checkOperator,
    };
  },
};

/** The pairs of `[a, b] = [x, y]`, or null if it is anything else. */
function pairsOf(targets, values) {
  if (targets.type !== "ArrayPattern" || values?.type !== "ArrayExpression") return null;
  const isPlain = (node) => node && !/^(RestElement|SpreadElement|AssignmentPattern)$/.test(node.type);
  const isPaired = targets.elements.length === values.elements.length;
  if (!isPaired || ![...targets.elements, ...values.elements].every(isPlain)) return null;
  return targets.elements.map((target, k) => [target, values.elements[k]]);
}

const oneDeclaration = {
  meta: { fixable: "code" },
  create(context) {
    const text = (node) => context.sourceCode.getText(node);
    const split = (statement, pairs, keyword) => {
      const lines = pairs.map(([target, value]) => `${keyword}${text(target)}${value ? ` = ${text(value)}` : ""};`);
      const isInBlock = /^(Program|BlockStatement|SwitchCase)$/.test(statement.parent.type);
      const fix = (fixer) => fixer.replaceText(statement, isInBlock ? lines.join("\n") : `{\n${lines.join("\n")}\n}`);
      // The fix would lose a type that is written on the whole pattern.
      const isTyped = statement.declarations?.some(({ id }) => id.typeAnnotation);
      context.report({
        node: statement,
        message: "Declare or assign one thing a statement.",
        ...(isTyped ? {} : { fix }),
      });
    };
    return {
      VariableDeclaration(node) {
        if (node.parent.type.startsWith("For")) return;
        const pairs = node.declarations.flatMap(({ id, init }) => pairsOf(id, init) ?? [[id, init]]);
        if (pairs.length === 1) return;
        if (node.parent.type === "ExportNamedDeclaration") split(node.parent, pairs, `export ${node.kind} `);
        else split(node, pairs, `${node.kind} `);
      },
      ExpressionStatement(node) {
        const { type, left, right } = node.expression;
        const pairs = type === "AssignmentExpression" && pairsOf(left, right);
        if (!pairs) return;
        // A swap, whose values read its targets, must happen all at once.
        const words = new Set(text(right).match(/\w+/g));
        const isSwap = pairs.some(([target]) =>
          words.has(
            text(target)
              .replace(/^this\./, "")
              .match(/\w+/)[0],
          ),
        );
        if (!isSwap) split(node, pairs, "");
      },
    };
  },
};

export default {
  meta: { name: "terrane" },
  rules: { "import-direction": importDirection, "portable-math": portableMath, "one-declaration": oneDeclaration },
};
