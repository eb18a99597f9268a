// The project's own lint rules: which folder may import which, and which arithmetic generation may use.
import { isBuiltin } from "node:module";
import { dirname, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const inProject = (path) => relative(root, path).split(sep).join("/");

const MATH = ["src/errors", "src/math/"];
const COARSE = [...MATH, "src/geology/", "src/coarse/"];
const WORLD = [...COARSE, "src/detail/", "src/jobs/", "src/world/"];
const MAPS = [...WORLD, "src/index", "src/maps/"];

/** The files of ours that each folder may import. The first row that fits a file holds. */
const LAYERS = {
  "src/math/": MATH,
  "src/jobs/": [...MATH, "src/jobs/"],
  "src/geology/": [...MATH, "src/geology/"],
  "src/coarse/": COARSE,
  "src/detail/": [...COARSE, "src/detail/"],
  "src/world/": WORLD,
  "src/streaming/": [...WORLD, "src/streaming/"],
  "src/maps/": MAPS,
  "src/cli/": [...MAPS, "src/cli/", "package.json"],
  "src/": WORLD,
  "plugin/": ["plugin/", "src/index", "src/streaming/index"],
  "sample-game/": ["sample-game/"],
};
const ENTRY_POINTS = ["terrane", "terrane/maps", "terrane/babylon"];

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
    if (folder !== "sample-game/") return "Inside the package, import by relative path.";
    return ENTRY_POINTS.includes(source) ? null : `The sample may import only ${ENTRY_POINTS.join(", ")}.`;
  }
  if (isBuiltin(source)) return folder === "src/cli/" ? null : "Only src/cli/ may import Node's modules.";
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

export default {
  meta: { name: "terrane" },
  rules: { "import-direction": importDirection, "portable-math": portableMath },
};
