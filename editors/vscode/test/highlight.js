// Runs the TextMate grammars with VS Code's own engine, beside its grammar for Rust.

const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

const extension = path.join(__dirname, "..");
const repository = path.join(extension, "../..");
const { grammars } = require("../package.json").contributes;

const registry = new textmate.Registry({
  onigLib: oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => oniguruma),
  getInjections: (scope) => grammars.filter((it) => it.injectTo?.includes(scope)).map((it) => it.scopeName),
  loadGrammar: async (scope) => {
    const own = grammars.find((it) => it.scopeName === scope);
    return own ? require(path.join(extension, own.path)) : require("tm-grammars/grammars/rust.json");
  },
});

/** Each line with its tokens, and whether the text ends with every bracket and string closed. */
async function highlight(scope, text) {
  const grammar = await registry.loadGrammar(scope);
  let state = textmate.INITIAL;
  const lines = text.split("\n").map((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return { line, tokens: tokens.map((it) => ({ text: line.slice(it.startIndex, it.endIndex), scopes: it.scopes })) };
  });
  return { lines, isClosed: state.depth === 1 };
}

function words(lines, scope) {
  const tokens = lines.flatMap((line) => line.tokens);
  return tokens.filter((token) => token.scopes.at(-1).startsWith(scope)).map((token) => token.text);
}

function read(folder, ending) {
  const names = fs.readdirSync(path.join(repository, folder), { recursive: true }).filter((name) => name.endsWith(ending));
  return names.map((name) => [path.join(folder, name), fs.readFileSync(path.join(repository, folder, name), "utf8")]);
}

// In a formatted grammar, the indentation says which lines declare something.
function checkDeclarations(lines, indent) {
  const declared = (pattern) => lines.flatMap(({ line }) => line.match(`^${indent}${pattern}`)?.[1] ?? []);
  const rules = declared(String.raw`(?:pub(?:\(\w+\))? )?([A-Z]\w*)`);
  assert.ok(rules.length > 0);
  assert.deepEqual(words(lines, "entity.name.function.rule"), rules);
  const tokens = words(lines, "entity.name.type.token");
  declared(String.raw`(?:#\[.*\] )?token (\w+)`).forEach((name) => assert.ok(tokens.includes(name), name));
  // An arrow at the depth of alternatives is the grammar's, and was not swallowed by the action before it.
  for (const { line, tokens } of lines.filter(({ line }) => new RegExp(`^${indent} {4}[^ /].* => `).test(line))) {
    assert.ok(words([{ tokens }], "keyword.operator.grammar").includes("=>"), line);
  }
}

const examples = read("examples", ".rs").filter(([, text]) => /^grammar! \{$/m.test(text));

test("there are examples", () => assert.ok(examples.length >= 8));

for (const [name, text] of examples) {
  test(name, async () => {
    const { lines } = await highlight("source.rust", text);
    const start = lines.findIndex(({ line }) => line === "grammar! {");
    const end = lines.findIndex(({ line }, at) => at > start && line === "}");
    lines.forEach(({ line, tokens }, at) => {
      const isInside = tokens.every((token) => token.scopes.includes("meta.embedded.block.grammar"));
      assert.equal(isInside, start < at && at < end, line);
    });
    checkDeclarations(lines.slice(start, end), "    ");
  });
}

for (const [name, text] of [...read("benches/lua/src", ".grammar"), ...read("benches/python/src", ".grammar")]) {
  test(name, async () => {
    const { lines, isClosed } = await highlight("source.grammar", text);
    assert.ok(isClosed);
    checkDeclarations(lines, "");
  });
}

test("each part of the notation has its scope", async () => {
  const { lines, isClosed } = await highlight(
    "source.grammar",
    String.raw`
      #[parser(glr, prefix, editor, max_depth = 9)] pub struct G;
      include "tokens.grammar"; /* a /* nested */ comment */
      pattern Hex = r"[0-9a-f]";
      mode Text { #[pop] token Close = "}"i; }
      token Quoted -> u8 = s:r#""(?&Hex)\""# => { parse(s, '}') };
      left<X> { X }
      Bits[scale: i32] -> { length: i32 } {
          #[prefer] at @ mut bit:Bit[scale + 1]* %% "," => { length: 1 }
          (key, value):Pair { self.see(key); } error => |a, b| into::<A, B>(a),
          (Last) => 'x',
      }`,
  );
  assert.ok(isClosed);
  const expected = {
    "support.constant.option": ["glr", "prefix", "editor", "max_depth"],
    "entity.other.attribute-name": ["parser", "pop", "prefer"],
    "keyword.other.grammar": ["include", "pattern", "mode", "token", "token", "error"],
    "entity.name.namespace.grammar": ["Text"],
    "entity.name.type.token": ["Hex", "Close", "Quoted"],
    "entity.name.function.pattern": ["Hex"],
    "entity.name.function.rule": ["left", "Bits"],
    "entity.name.type.symbol": ["X", "Bit", "Pair", "Last"],
    "variable.other.binding": ["s", "at", "bit", "key", "value"],
    "entity.name.function.rust": ["parse", "see"],
    "variable.language.self.rust": ["self"],
    "string.quoted.single.char": ["'}'", "'x'"],
  };
  for (const [scope, texts] of Object.entries(expected)) {
    assert.deepEqual(words(lines, scope), texts, scope);
  }
});

test("a grammar! in a comment or a string is none", async () => {
  const { lines } = await highlight("source.rust", '// grammar! {\nconst A: &str = "grammar! {";\nfn f() {}');
  assert.ok(lines.every(({ tokens }) => tokens.every(({ scopes }) => !scopes.includes("meta.embedded.block.grammar"))));
});
