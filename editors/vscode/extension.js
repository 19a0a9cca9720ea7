// Starts `grammar lsp`. All else that the extension does is declared in package.json.

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

const OWN_LANGUAGES = ["grammar", "yacc", "bnf", "ebnf"];

let client;

function hasGrammar(document) {
  const isInRust = document.languageId === "rust" && /grammar[!(]/.test(document.getText());
  return isInRust || OWN_LANGUAGES.includes(document.languageId);
}

/** VS Code takes some features from one server only, and in Rust that should be rust-analyzer. */
function restrict(method, languages) {
  const feature = client.getFeature(method);
  const initialize = feature.initialize.bind(feature);
  feature.initialize = (capabilities) => initialize(capabilities, languages);
}

async function start(context) {
  const command = vscode.workspace.getConfiguration("grammar").get("path");
  const fileEvents = vscode.workspace.createFileSystemWatcher("**/*.{grammar,rs}");
  const options = { documentSelector: [...OWN_LANGUAGES, "rust"], synchronize: { fileEvents } };
  context.subscriptions.push(fileEvents);
  client = new LanguageClient("grammar", "grammar", { command, args: ["lsp"] }, options);
  restrict("textDocument/formatting", ["grammar"]);
  restrict("textDocument/semanticTokens", OWN_LANGUAGES);
  await client.start();
}

async function format() {
  const document = vscode.window.activeTextEditor?.document;
  if (!client || !document) return;
  const { uri, version } = document;
  const edits = await client.sendRequest("textDocument/formatting", {
    textDocument: client.code2ProtocolConverter.asTextDocumentIdentifier(document),
    options: { tabSize: 4, insertSpaces: true },
  });
  const change = new vscode.WorkspaceEdit();
  change.set(uri, await client.protocol2CodeConverter.asTextEdits(edits ?? []));
  if (document.version === version) await vscode.workspace.applyEdit(change);
}

exports.activate = (context) => {
  // A Rust project with no grammar needs no server.
  const startFor = (document) => !client && hasGrammar(document) && start(context);
  context.subscriptions.push(
    vscode.workspace.onDidOpenTextDocument(startFor),
    vscode.workspace.onDidSaveTextDocument(startFor),
    vscode.commands.registerCommand("grammar.format", format),
  );
  vscode.workspace.textDocuments.forEach(startFor);
};

exports.deactivate = () => client?.stop();
