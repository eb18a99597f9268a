// Generates the API reference from the TSDoc: npm run docs
// With --preview it writes to out/reference, and leaves docs/reference as it is.
import { Application, Comment, Converter, type TypeDocOptions } from "typedoc";
import type { PluginOptions } from "typedoc-plugin-markdown";
import { arrangeMembers, showTypesAsWritten, undocumented } from "./model.js";
import { CompactTheme, HeadingRouter } from "./theme.js";

const INTRODUCTION = `This reference lists every function, type, option and limit. [The API overview](../api.md) has the
conventions that they share, and the error codes.

In a signature or a table, \`?\` marks something that is optional. [\`Input<T>\`](terrane.md#input) means a \`T\` whose
points may be objects or arrays.

These pages are generated from the TSDoc, which your editor also shows. To change them, edit the comments in the source
and run \`npm run docs\`.`;

const PAGES = [
  {
    entryPoint: "src/index.ts",
    name: "terrane",
    summary: `Makes, queries, edits and saves a world, with no need for Babylon. Start with
[createWorld](terrane.md#createworld), its [WorldOptions](terrane.md#worldoptions) and the [World](terrane.md#world).`,
  },
  {
    entryPoint: "plugin/index.ts",
    name: "terrane/babylon",
    summary: `Streams a world into a Babylon scene, with its colliders. Start with
[Terrain](terrane-babylon.md#terrain) and its [TerrainOptions](terrane-babylon.md#terrainoptions).`,
  },
  {
    entryPoint: "src/maps/index.ts",
    name: "terrane/maps",
    summary: "Draws maps and cross-sections of a world, and reads heightmap files.",
  },
  {
    entryPoint: "src/net/index.ts",
    name: "terrane/net",
    summary: `Shares one world between a host and its guests, over any connection. Start with
[hostWorld](terrane-net.md#hostworld) and [joinWorld](terrane-net.md#joinworld).`,
  },
  {
    entryPoint: "scripts/reference/supporting-types.ts",
    name: "Supporting types",
    summary: "These types appear in the signatures of the other pages, but you cannot import them by name.",
  },
];

const options: TypeDocOptions & PluginOptions = {
  name: "API reference",
  entryPoints: PAGES.map(({ entryPoint }) => entryPoint),
  tsconfig: "scripts/reference/tsconfig.typedoc.json",
  out: process.argv.includes("--preview") ? "out/reference" : "docs/reference",
  plugin: ["typedoc-plugin-markdown"],
  theme: "compact",
  router: "headings",
  readme: "none",
  logLevel: "Warn",
  // `npm run typecheck` does that, with the project's own compiler.
  skipErrorChecking: true,
  disableSources: true,
  excludeExternals: true,
  sort: ["static-first"],
  sortEntryPoints: false,
  groupOrder: ["Functions", "Classes", "Types", "Constants"],
  validation: { notExported: true, invalidLink: true },
  hidePageHeader: true,
  expandObjects: true,
  expandParameters: true,
  indexFormat: "table",
  interfacePropertiesFormat: "table",
  classPropertiesFormat: "table",
  typeDeclarationFormat: "table",
  parametersFormat: "none",
  tableColumnSettings: { hideDefaults: true, hideInherited: true, hideModifiers: true, hideOverrides: true },
};

const app = await Application.bootstrapWithPlugins(options);
app.renderer.defineTheme("compact", CompactTheme);
app.renderer.defineRouter("headings", HeadingRouter);
showTypesAsWritten(app.converter);
app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
  project.comment = new Comment([{ kind: "text", text: INTRODUCTION }]);
  project.children?.forEach((page, index) => {
    page.name = PAGES[index].name;
    page.comment = new Comment([{ kind: "text", text: PAGES[index].summary }]);
    arrangeMembers(page);
  });
});

const project = await app.convert();
if (project) {
  app.validate(project);
  for (const name of undocumented(project)) app.logger.error(`${name} is public, but has no TSDoc.`);
  await app.generateOutputs(project);
}
if (app.logger.hasErrors() || app.logger.hasWarnings()) process.exitCode = 1;
