// Makes the Markdown plugin's pages shorter, and gives each a list of its contents.
import {
  type Comment,
  type DeclarationReflection,
  type Reflection,
  ReflectionKind,
  type SignatureReflection,
  type SomeType,
} from "typedoc";
import {
  type MarkdownPageEvent,
  MarkdownTheme,
  type MarkdownThemeContext,
  ModuleRouter,
} from "typedoc-plugin-markdown";

const isRow = (member: Reflection): boolean => member.kindOf([ReflectionKind.Property, ReflectionKind.Accessor]);

/** Puts all pages in one folder, and gives anchors to headings alone. */
export class HeadingRouter extends ModuleRouter {
  override getIdealBaseName(reflection: Reflection): string {
    const page = reflection.kindOf(ReflectionKind.Module) ? reflection : (reflection.parent ?? reflection);
    return page.name.toLowerCase().replace(/\W/g, "-");
  }

  /** The plugin would give each table row a numbered anchor, so one new `x` would renumber all the others. */
  protected override buildAnchors(target: Reflection, page: Reflection): void {
    if (!target.isDeclaration() || isRow(target)) return;
    const anchor = target.name.toLowerCase();
    this.anchors.set(target, anchor);
    this.fullUrls.set(target, `${this.fullUrls.get(page)}#${anchor}`);
    for (const member of target.children ?? []) this.buildAnchors(member, page);
  }
}

const paragraphs = (...parts: (string | undefined)[]): string => parts.filter(Boolean).join("\n\n");

function linksTo(context: MarkdownThemeContext, items: Reflection[]): string {
  return items.map((item) => `[\`${item.name}\`](${context.urlTo(item)})`).join(", ");
}

function tagsOf(context: MarkdownThemeContext, comment: Comment | undefined): string[] {
  const tags = (comment?.blockTags ?? []).filter(({ tag }) => tag !== "@group");
  return tags.map(({ tag, content }) => {
    const title = `**${tag[1].toUpperCase()}${tag.slice(2)}:**`;
    return `${title}${tag === "@example" ? "\n\n" : " "}${context.helpers.getCommentParts(content)}`;
  });
}

/** The signature already has the types, so only the parameters that have a comment are listed. */
function signatureOf(context: MarkdownThemeContext, signature: SignatureReflection): string {
  const text = (comment?: Comment): string => context.helpers.getCommentParts(comment?.summary ?? []);
  const comment = signature.comment ?? signature.parent.comment;
  const parameters = (signature.parameters ?? [])
    .filter((parameter) => parameter.comment)
    .map((parameter) => `- \`${parameter.name}\`: ${text(parameter.comment).replaceAll("\n", "\n  ")}`);
  const title = context.partials.signatureTitle(signature);
  return paragraphs(title, text(comment), parameters.join("\n"), ...tagsOf(context, comment));
}

/** The keys of the objects in a union, such as `{ polygon }` in `Area`, that have comments. */
function commentedKeysOf(type: SomeType | undefined): DeclarationReflection[] {
  if (type?.type !== "union") return [];
  const keys = type.types.flatMap((part) => (part.type === "reflection" ? (part.declaration.children ?? []) : []));
  return keys.filter(({ comment }) => comment);
}

/** A getter is shown as a property. The keys of an object in a union follow their owner, as `ground.layers` does. */
function rowsOf(member: DeclarationReflection): DeclarationReflection[] {
  if (member.getSignature) return [Object.create(member, { comment: { value: member.getSignature.comment } })];
  const nested = (key: DeclarationReflection): DeclarationReflection =>
    Object.create(key, { name: { value: `${member.name}.${key.name}` } });
  return [member, ...commentedKeysOf(member.type).map(nested)];
}

/** The formatter would pad every table, and a change to one cell would then rewrite all its rows. */
const BANNER = "<!-- biome-ignore-all format: `npm run docs` generates this page from the TSDoc -->";

export class CompactTheme extends MarkdownTheme {
  override render(page: MarkdownPageEvent): string {
    return paragraphs(BANNER, super.render(page));
  }

  override getRenderContext(page: MarkdownPageEvent<Reflection>): MarkdownThemeContext {
    const context = super.getRenderContext(page);
    const { partials, helpers } = context;
    const { body, declarationType, intersectionType } = partials;
    const { getFlattenedDeclarations } = helpers;

    partials.signature = (signature) => signatureOf(context, signature);
    partials.hierarchy = ({ types, next, isTarget }) =>
      next && !isTarget ? `It extends ${types.map((type) => partials.someType(type)).join(", ")}.` : "";
    partials.declarationType = (...given) => declarationType(...given).replace(/; \\}$/, " \\}");
    // A key with no comment, such as `center.x`, needs no row: its owner's type shows it.
    helpers.getFlattenedDeclarations = (...given) =>
      getFlattenedDeclarations(...given).filter(({ comment }) => comment);
    // `string & {}` only keeps an editor's suggestions alive.
    partials.intersectionType = (type) => (type.toString() === "string & {}" ? "`string`" : intersectionType(type));

    partials.declaration = (item) => {
      const keys = commentedKeysOf(item.type);
      return paragraphs(
        item.type && partials.declarationTitle(item),
        helpers.getCommentParts(item.comment?.summary ?? []),
        keys.length > 0 ? partials.propertiesTable(keys) : "",
        ...tagsOf(context, item.comment),
      );
    };

    partials.body = (container, options) => {
      if (container.isProject()) return body(container, options);
      if (container.kindOf(ReflectionKind.Module)) {
        const contents = container.groups?.map(
          ({ title, children }) => `- **${title}:** ${linksTo(context, children)}`,
        );
        return paragraphs(contents?.join("\n"), body(container, options));
      }
      const members = container.children ?? [];
      const properties = members.filter(isRow).flatMap(rowsOf);
      const methods = members.filter((member) => !isRow(member));
      return paragraphs(
        // Small types need no list, and on one page they share names such as `dispose`.
        methods.length > 6 ? `**Methods:** ${linksTo(context, methods)}` : "",
        properties.length > 0 ? partials.propertiesTable(properties) : "",
        partials.members(methods, options),
      );
    };
    return context;
  }
}
