// Turns the code blocks of a page into samples, by the conventions at the head of check-docs.mjs.

const MAIN = 'src/main.ts';
const NAME_COMMENT = /^(?:\/\/|#|<!--) ((?:[\w.-]+\/)*[\w.-]*\.\w+)(?: -->)?\n/;
const FLAG = /^(continued|standard|new|output|file=.+)$/;

const isTypeScript = (block) => ['ts', 'typescript'].includes(block?.language);
const isShell = (block) => ['sh', 'bash'].includes(block?.language);

function nameOf({ flags, text }) {
  return flags.find((flag) => flag.startsWith('file='))?.slice('file='.length) ?? NAME_COMMENT.exec(text)?.[1];
}

function isOutput(block, before) {
  const isPlainText = block.language === 'text' && nameOf(block) === undefined;
  return block.flags.includes('output') || (isPlainText && block.followsCode && isTypeScript(before));
}

function fileOf(block) {
  // An XML declaration must come first. The blank line after it keeps the line numbers of the page.
  const text = block.text.replace(/^<!--.*-->\n(<\?xml.*\n)/, '$1\n');
  const isStandard = block.flags.includes('standard');
  return { name: nameOf(block), text, places: block.places, isSource: isTypeScript(block), isStandard, shown: '' };
}

/**
 * Each sample has `files` by name and `isStandard`. One that runs has an `output`, and an `entry` file or a `script`.
 * Every version of every TypeScript file is in at least one sample.
 */
export function samplesOf({ blocks }, report) {
  const samples = [];
  const named = new Map();
  const unchecked = new Set();
  let latest;

  function take(files, run) {
    const all = [...files.values()];
    for (const file of all) unchecked.delete(file);
    samples.push({ files: new Map(files), isStandard: all.some((file) => file.isStandard), ...run });
  }
  const withLatest = () => new Map(named).set(latest.name ?? MAIN, latest);
  function checkUnnamed() {
    if (unchecked.has(latest) && latest.name === undefined) take(withLatest());
  }
  function checkAll() {
    checkUnnamed();
    if (unchecked.size > 0) take(named);
  }
  function add(file, isSource) {
    if (unchecked.has(named.get(file.name))) take(named);
    if (file.name !== undefined) named.set(file.name, file);
    if (isSource) unchecked.add((latest = file));
  }
  function addOutput(block, code) {
    if (isShell(code)) return take(named, { script: code.text, output: block });
    if (!isTypeScript(code)) return report(`${block.place}: an output block must follow a ts or sh block.`);
    latest.shown += block.text;
    take(withLatest(), { entry: latest.name ?? MAIN, output: { place: block.place, text: latest.shown } });
  }
  function addContinuation(block) {
    if (latest === undefined) return report(`${block.place}: there is no ts block to continue.`);
    unchecked.delete(latest);
    add({ ...latest, text: latest.text + block.text, places: [...latest.places, ...block.places] }, true);
  }

  for (const [index, block] of blocks.entries()) {
    for (const flag of block.flags.filter((word) => !FLAG.test(word))) report(`${block.place}: '${flag}' is unknown.`);
    if (block.flags.includes('new')) {
      checkAll();
      named.clear();
    }
    if (isOutput(block, blocks[index - 1])) addOutput(block, blocks[index - 1]);
    else if (block.flags.includes('continued')) addContinuation(block);
    else if (isTypeScript(block) || nameOf(block) !== undefined) {
      if (isTypeScript(block)) checkUnnamed();
      add(fileOf(block), isTypeScript(block));
    }
  }
  checkAll();
  return samples;
}
