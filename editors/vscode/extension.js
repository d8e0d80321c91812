// Starts `cargo spacebars lsp` for the templates of a Rust workspace.

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;

/** @returns {Promise<void>} */
async function start() {
  const settings = vscode.workspace.getConfiguration("spacebars");
  const [command, ...args] = settings.get("command", ["cargo", "spacebars", "lsp"]);
  client = new LanguageClient(
    "spacebars",
    "Spacebars",
    { command, args },
    {
      documentSelector: ["html", "handlebars"].map((language) => ({ scheme: "file", language })),
      initializationOptions: {
        check: settings.get("check"),
        cargoArguments: settings.get("cargoArguments"),
      },
    },
  );
  try {
    await client.start();
  } catch {
    const fix = "Install cargo-spacebars, or set spacebars.command.";
    vscode.window.showErrorMessage(`"${[command, ...args].join(" ")}" cannot be run. ${fix}`);
  }
}

/** @returns {Promise<void>} */
async function deactivate() {
  if (client?.isRunning()) await client.dispose();
  client = undefined;
}

/** @returns {Promise<void>} */
async function restart() {
  await deactivate();
  await start();
}

/**
 * @param {vscode.ExtensionContext} context
 * @returns {Promise<void>}
 */
async function activate(context) {
  context.subscriptions.push(
    vscode.commands.registerCommand("spacebars.restart", restart),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("spacebars")) await restart();
    }),
  );
  // Any HTML file activates the extension, in whatever kind of project.
  const manifests = await vscode.workspace.findFiles("**/Cargo.toml", "**/node_modules/**", 1);
  if (manifests.length > 0) await start();
}

module.exports = { activate, deactivate };
