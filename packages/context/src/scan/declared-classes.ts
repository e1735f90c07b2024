const NAME = String.raw`[\w$\u0080-\uffff]+`;
const CLASS = String.raw`(?<![\w$.#])class(?:\s+(?!extends\b|implements\b)(?<name>${NAME})|(?=\s*[{</]|\s+\w))`;
// What tsc leaves of a class for targets that have none.
const ES5_CLASS = String.raw`\/\*\* @class \*\/`;
const COMMENT = String.raw`\/\/.*|\/\*[^]*?\*\/`;
const STRING = String.raw`"(?:[^"\\\n]|\\\r?[^])*"|'(?:[^'\\\n]|\\\r?[^])*'`;
// A slash starts a regular expression where an operand is due, and divides anywhere else.
const REGEXP = String.raw`\/(?<=(?:^|[(,=:[!&|?{;>]|\breturn)\s*\/)(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\/`;

const DECLARATION = new RegExp(`${ES5_CLASS}|${CLASS}`, 'g');
const TOKEN = new RegExp(`(?<declaration>${DECLARATION.source})|${COMMENT}|${STRING}|${REGEXP}|[{}"'\`]`, 'g');
const TEMPLATE_TEXT = /(?:[^`\\$]|\\[^]|\$(?!\{))*(`|\$\{)/y;
const ASSIGNED_TO = new RegExp(String.raw`(${NAME})\s*=\s*$`);
const LONGEST_NAME = 200;

/**
 * The names of the classes that a JavaScript or TypeScript source declares, in order; `default` for an anonymous one.
 * Comments and strings do not count. Where the text cannot be followed, as in JSX, it errs towards finding a class.
 */
export function declaredClassesIn(source: string): string[] {
  const end = source.lastIndexOf('class');
  if (end < 0) return [];
  return (declarationsInCode(source, end) ?? [...source.matchAll(DECLARATION)]).map(
    ({ groups, index }) =>
      groups?.name ?? ASSIGNED_TO.exec(source.slice(Math.max(0, index - LONGEST_NAME), index))?.[1] ?? 'default',
  );
}

function declarationsInCode(source: string, end: number): RegExpExecArray[] | undefined {
  const declarations: RegExpExecArray[] = [];
  // For each open brace, whether it is the `${` of a template.
  const braces: boolean[] = [];
  TOKEN.lastIndex = 0;
  for (let token = TOKEN.exec(source); token !== null && token.index <= end; token = TOKEN.exec(source)) {
    const [text] = token;
    if (token.groups?.declaration !== undefined) declarations.push(token);
    else if (text === '"' || text === "'") return undefined;
    else if (text === '{') braces.push(false);
    else if (text === '`' || (text === '}' && braces.pop())) {
      TEMPLATE_TEXT.lastIndex = TOKEN.lastIndex;
      const closer = TEMPLATE_TEXT.exec(source)?.[1];
      if (closer === undefined) return undefined;
      if (closer === '${') braces.push(true);
      TOKEN.lastIndex = TEMPLATE_TEXT.lastIndex;
    }
  }
  return declarations;
}
