//! What the editor has said that it understands.

use serde_json::Value;

#[derive(Clone, Copy)]
pub struct Client {
    pub nests_symbols: bool,
    /// It takes a code action with its edit, and not only a command.
    pub takes_actions: bool,
    pub applies_edits: bool,
    pub shows_related: bool,
}

impl Client {
    /// From the parameters of `initialize`.
    pub fn of(params: &Value) -> Self {
        let (all, text) = (&params["capabilities"], &params["capabilities"]["textDocument"]);
        Self {
            nests_symbols: text["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            takes_actions: text["codeAction"]["codeActionLiteralSupport"].is_object(),
            applies_edits: all["workspace"]["applyEdit"] == true,
            shows_related: text["publishDiagnostics"]["relatedInformation"] == true,
        }
    }
}
