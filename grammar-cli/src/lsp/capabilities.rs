//! What the client and the server can do.

use super::convert::{Encoding, TOKEN_TYPES};
use super::uri;
use serde_json::{Value, json};
use std::path::PathBuf;

/// What matters of the `initialize` request. It is read key by key, so that an oddity elsewhere in
/// it costs nothing.
#[derive(Clone, Debug, Default)]
pub struct Client {
    pub encoding: Encoding,
    pub folders: Vec<PathBuf>,
    pub has_nested_symbols: bool,
}

impl Client {
    pub fn new(params: &Value) -> Self {
        let capabilities = &params["capabilities"];
        // The second is from before the protocol had the first.
        let offered =
            [&capabilities["general"]["positionEncodings"], &capabilities["offsetEncoding"]];
        let offered = offered.into_iter().filter_map(Value::as_array).flatten();
        let known = |name: &Value| Encoding::ALL.into_iter().find(|it| name == it.name());
        let folders = params["workspaceFolders"].as_array().into_iter().flatten();
        let folders = folders.map(|folder| &folder["uri"]).chain([&params["rootUri"]]);
        let symbols = &capabilities["textDocument"]["documentSymbol"];
        Self {
            encoding: offered.into_iter().find_map(known).unwrap_or_default(),
            folders: folders.filter_map(Value::as_str).map(uri::to_path).collect(),
            has_nested_symbols: symbols["hierarchicalDocumentSymbolSupport"] == true,
        }
    }
}

/// The result of `initialize`.
pub fn of_server(client: &Client) -> Value {
    json!({
        "serverInfo": {"name": "grammar", "version": env!("CARGO_PKG_VERSION")},
        "offsetEncoding": client.encoding.name(),
        "capabilities": {
            "positionEncoding": client.encoding.name(),
            "textDocumentSync": {
                "openClose": true,
                "change": lsp_types::TextDocumentSyncKind::INCREMENTAL,
            },
            "codeActionProvider": {"codeActionKinds": ["quickfix"]},
            "completionProvider": {"triggerCharacters": ["&", "%", "."]},
            "definitionProvider": true,
            "documentFormattingProvider": true,
            "documentHighlightProvider": true,
            "documentSymbolProvider": true,
            "hoverProvider": true,
            "referencesProvider": true,
            "renameProvider": {"prepareProvider": true},
            "semanticTokensProvider": {
                "full": true,
                "legend": {"tokenTypes": TOKEN_TYPES, "tokenModifiers": ["declaration"]},
            },
        },
    })
}
