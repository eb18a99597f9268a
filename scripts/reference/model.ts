// Adjusts what TypeDoc reads from the sources, before it becomes Markdown.
import ts from "@typescript/typescript6";
import {
  CommentTag,
  type Context,
  Converter,
  type DeclarationReflection,
  IntrinsicType,
  LiteralType,
  type ParameterReflection,
  type ProjectReflection,
  ReflectionKind,
  type SignatureReflection,
  type SomeType,
  UnionType,
} from "typedoc";

/**
 * Lists the names in a type such as `keyof typeof TABLE`, whose table the reader cannot see. They are sorted, because
 * the compiler's order depends on which files it checked first.
 */
function namesIn(union: ts.UnionType): UnionType {
  const names = union.types.flatMap((type) => (type.isStringLiteral() || type.isNumberLiteral() ? [type.value] : []));
  const literals = names.toSorted((a, b) => (a < b ? -1 : 1)).map((name) => new LiteralType(name));
  return new UnionType(names.length < union.types.length ? [...literals, new IntrinsicType("string")] : literals);
}

function asWritten(context: Context, node: ts.TypeNode): SomeType {
  const type: ts.Type = context.checker.getTypeFromTypeNode(node);
  if (type.isUnion() && /\btypeof\b/.test(node.getText())) return namesIn(type);
  return context.converter.convertType(context, node);
}

/** By itself, TypeDoc shows types as the compiler resolves them. `Input<Feature>` would then fill half a page. */
export function showTypesAsWritten(converter: Converter): void {
  type Typed = DeclarationReflection | ParameterReflection | SignatureReflection;
  const pending: (() => void)[] = [];
  const rewrite = (context: Context, reflection: Typed, node?: ts.Declaration & { type?: ts.TypeNode }): void => {
    const written = node?.type;
    if (!written || !reflection.type) return;
    context.project.removeTypeReflections(reflection.type);
    reflection.type = asWritten(context.withScope(reflection), written);
  };
  const declarationOf = (context: Context, reflection: Typed): ts.Declaration | undefined =>
    context.getSymbolFromReflection(reflection)?.declarations?.[0];

  converter.on(Converter.EVENT_CREATE_DECLARATION, (context, reflection) => {
    const node = declarationOf(context, reflection);
    if (reflection.kindOf(ReflectionKind.Property)) rewrite(context, reflection, node);
    if (reflection.kindOf(ReflectionKind.Variable)) delete reflection.defaultValue;
    // An alias gets its type only after this event.
    if (node && ts.isTypeAliasDeclaration(node) && /\btypeof\b/.test(node.type.getText())) {
      const { program } = context;
      pending.push(() => {
        context.setActiveProgram(program);
        rewrite(context, reflection, node);
      });
    }
  });
  converter.on(Converter.EVENT_CREATE_SIGNATURE, (context, signature, node) => {
    rewrite(context, signature, node);
    signature.parameters = signature.parameters?.filter(({ name }) => name !== "this");
    for (const parameter of signature.parameters ?? [])
      rewrite(context.withScope(signature), parameter, declarationOf(context, parameter));
  });
  converter.on(Converter.EVENT_RESOLVE_BEGIN, () => pending.forEach((run) => run()));
}

const GROUPS = new Map([
  [ReflectionKind.Interface, "Types"],
  [ReflectionKind.TypeAlias, "Types"],
  [ReflectionKind.Variable, "Constants"],
]);

/** Sorts a page's exports by name, with interfaces and aliases in one group. Members keep the order of the source. */
export function arrangeMembers(page: DeclarationReflection): void {
  page.childrenIncludingDocuments?.sort((a, b) => (a.name.toLowerCase() < b.name.toLowerCase() ? -1 : 1));
  for (const item of page.children ?? []) {
    const group = GROUPS.get(item.kind);
    if (group) item.comment?.blockTags.push(new CommentTag("@group", [{ kind: "text", text: group }]));
    // `TerrainOptions` links to the world's options, and need not repeat them.
    const repeated = item.children?.filter(({ inheritedFrom }) => inheritedFrom?.name.startsWith("WorldOptions."));
    for (const member of repeated ?? []) page.project.removeReflection(member);
    delete item.implementedTypes;
    // The definition of `Input` would not help a reader. Its comment says what it means.
    if (item.type?.type === "conditional") delete item.type;
  }
}

/**
 * Names the exports and their members that have no comment. TypeDoc's own check would also ask for one on each key of
 * an inline type such as `{ x, z }`, which the comment of its owner explains.
 */
export function undocumented(project: ProjectReflection): string[] {
  const exports = (project.children ?? []).flatMap((page) => page.children ?? []);
  return exports
    .flatMap((item) => [item, ...(item.children ?? [])])
    .filter((item) => ![item, ...item.getAllSignatures()].some(({ comment }) => comment?.summary.length))
    .map((item) => item.getFriendlyFullName());
}
