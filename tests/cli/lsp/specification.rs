//! Editors that can do little, or that keep to the protocol less than well.

use lsp_server::Request;
use serde_json::{Value, json};

use super::editor::Editor;
use super::{FILE, each, without_prover};
use crate::support::Workspace;

#[test]
fn a_plain_editor_with_raw_uris_gets_flat_symbols_and_commands() {
    let workspace = Workspace::new();
    let definition = &FILE[FILE.find("(definec").unwrap()..FILE.find("Lemma").unwrap()];
    workspace.write("[é] 5% b/size.lisp", definition);
    let mut editor =
        Editor::capable_of(workspace.command().arg("lsp"), &json!({ "workspace": { "applyEdit": true } }));
    editor.uri = format!("file://{}/a.proof", workspace.path("[é] 5%%20b").display());
    editor.open(&FILE.replace(definition, "(include-book \"size\")\n").replacen("Def size, cons", "cons", 1));
    let (diagnostics, verdicts) = editor.checked();
    assert_eq!(verdicts, "rejected failed blocked");
    assert_eq!(diagnostics[1].get("relatedInformation"), None);

    let symbols = editor.ask("documentSymbol", "$");
    let names = ["Lemma size-cons", "Theorem never-zero", "Base Case 1", "Induction Case 1"];
    assert_eq!(each(symbols.as_array().unwrap(), "name"), names);
    assert_eq!(symbols[2]["containerName"], "Theorem never-zero");
    assert_eq!(symbols[2]["location"]["uri"], editor.uri);

    let command = editor.ask("codeAction", "$≡")[0].take();
    editor.send(Request::new(7.into(), "workspace/executeCommand".into(), &command).into());
    let edit = editor.next("workspace/applyEdit");
    assert_eq!(editor.response()["id"], 7);
    editor.apply(&edit["edit"]["changes"][&editor.uri][0]);
    assert_eq!(editor.checked().1, "proved proved proved");
    assert_eq!(editor.request("workspace/executeCommand", command), Err(-32801));
}

#[test]
fn a_malformed_message_is_refused_and_the_session_goes_on() {
    let workspace = Workspace::new();
    let mut editor = without_prover(&workspace);
    let table: [(&[u8], Value, i32); 6] = [
        (b"{\"id\": 3,", Value::Null, -32700),
        (b"\"\xff\"", Value::Null, -32700),
        (b"", Value::Null, -32700),
        (b"[1, \"shutdown\"]", Value::Null, -32600),
        (b"{\"id\": 3, \"method\": 4}", json!(3), -32600),
        (b"{\"id\": 1.5, \"method\": \"shutdown\"}", json!(1.5), -32600),
    ];
    for (body, id, code) in table {
        editor.send_bytes(&[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat());
        let response = editor.response();
        assert_eq!((&response["id"], &response["error"]["code"]), (&id, &json!(code)), "{response}");
    }
    editor.send_bytes(b"Content-Length: many\r\n\r\n{}no header\n");
    assert_eq!(editor.ask("documentSymbol", "$")[0]["name"], "size");
}
