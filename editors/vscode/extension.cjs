// Starts `tincture lsp` once there is some Essence. From then on it sees YAML too, for rule files.
const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const [command, ...args] = workspace.getConfiguration("tincture").get("command");
  // On Windows, npm installs a command as a batch file.
  const server = { command, args, options: { shell: process.platform === "win32" } };
  const documentSelector = [{ language: "essence" }, { language: "yaml" }];
  client = new LanguageClient("tincture", "Tincture", server, { documentSelector });
  return client.start();
};

exports.deactivate = () => client?.stop();
