// For the tests: runs VS Code's own engine over the files named, and prints for each character the
// letter of its class. See tests/it/editor/engines.rs.

const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");
const { contributes } = require("./package.json");

/** @type {[RegExp, string][]} */
const CLASSES = [
  [/^comment/, "c"],
  [/^string/, "s"],
  [/^constant\.numeric/, "n"],
  [/^(keyword\.(control|other|operator\.word)|storage|constant\.language)/, "k"],
  // The grammars leave nothing of a sound file with the file's scope alone.
  [/^source/, "!"],
];

/** @returns {Promise<void>} */
async function main() {
  await oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async (scope) => {
      const path = join(__dirname, contributes.grammars.find((one) => one.scopeName === scope)?.path ?? "");
      return textmate.parseRawGrammar(readFileSync(path, "utf8"), path);
    },
  });
  for (const file of process.argv.slice(2)) {
    const language = contributes.languages.find((one) => one.extensions.some((end) => file.endsWith(end)));
    const scope = contributes.grammars.find((one) => one.language === language?.id)?.scopeName;
    const grammar = await registry.loadGrammar(scope ?? "");
    if (!grammar) throw new Error(`no grammar for ${file}`);
    let state = textmate.INITIAL;
    for (const line of readFileSync(file, "utf8").replace(/\n$/, "").split("\n")) {
      const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
      const letters = tokens.map(({ startIndex, endIndex, scopes }) => {
        const letter = CLASSES.find(([pattern]) => pattern.test(scopes.at(-1) ?? ""))?.[1] ?? ".";
        return letter.repeat([...line.slice(startIndex, endIndex)].length);
      });
      console.log(letters.join(""));
      state = ruleStack;
    }
  }
}

main();
