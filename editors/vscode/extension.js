// Runs `carpc lsp`, and shows the cost that it reports in the status bar.

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;

/** Each start waits for the one before, so that only one server ever runs. */
let starting = Promise.resolve();

/** @returns {Promise<void>} */
async function start() {
  await deactivate();
  const settings = vscode.workspace.getConfiguration("carpentry");
  const command = settings.get("path", "carpc");
  client = new LanguageClient(
    "carpentry",
    "Carpentry",
    { command, args: ["lsp"] },
    {
      documentSelector: ["carpentry", "carpentry-cut"].flatMap((language) =>
        ["file", "untitled"].map((scheme) => ({ language, scheme })),
      ),
      initializationOptions: { costOnSave: settings.get("costOnSave", true) },
    },
  );
  await client.start().catch(() => {
    vscode.window.showErrorMessage(`Cannot run "${command}". Install carpc, or name it in the setting carpentry.path.`);
  });
}

/**
 * @param {vscode.StatusBarItem} status
 * @returns {void}
 */
function showCost(status) {
  const file = vscode.window.activeTextEditor?.document.uri;
  const cost = file && vscode.languages.getDiagnostics(file).find((one) => one.source === "carpc" && one.code === "cost");
  if (cost) {
    status.text = `$(tools) ${cost.message.split("\n")[0]}`;
    status.tooltip = cost.message;
    status.show();
  } else {
    status.hide();
  }
}

/**
 * @param {vscode.ExtensionContext} context
 * @returns {Promise<void>}
 */
function activate(context) {
  const status = vscode.window.createStatusBarItem();
  const restart = () => (starting = starting.then(start));
  context.subscriptions.push(
    status,
    vscode.commands.registerCommand("carpentry.restart", restart),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("carpentry") && restart()),
    vscode.languages.onDidChangeDiagnostics(() => showCost(status)),
    vscode.window.onDidChangeActiveTextEditor(() => showCost(status)),
  );
  return restart();
}

/** @returns {Promise<void>} */
async function deactivate() {
  // A client that never started cannot be stopped, and need not be.
  await client?.stop().catch(() => {});
  client = undefined;
}

module.exports = { activate, deactivate };
