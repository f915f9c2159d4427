//! An editor with one open file. Anything on the server's output but the protocol fails the test.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

const PATIENCE: Duration = Duration::from_secs(120);

pub struct Editor {
    pub server: Child,
    pub capabilities: Value,
    pub uri: String,
    pub text: String,
    version: i32,
    messages: Receiver<Value>,
}

impl Editor {
    pub fn start(command: &mut Command) -> Self {
        let text = json!({
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": ["quickfix"] } } },
            "publishDiagnostics": { "relatedInformation": true },
        });
        Self::capable_of(command, &json!({ "textDocument": text }))
    }

    pub fn capable_of(command: &mut Command, own: &Value) -> Self {
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut output, (sender, messages)) = (BufReader::new(server.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut output)).try_for_each(|it| sender.send(it).ok())
        });
        let (capabilities, text, version) = Default::default();
        let mut editor =
            Self { server, capabilities, uri: "untitled:a.proof".into(), text, version, messages };
        editor.capabilities =
            editor.request("initialize", json!({ "capabilities": own })).unwrap()["capabilities"].take();
        editor.notify("initialized", json!({}));
        editor
    }

    /// Gives the diagnostics that come at once.
    pub fn open(&mut self, text: &str) -> Vec<Value> {
        self.text = text.into();
        let file = json!({ "uri": self.uri, "languageId": "calcert", "version": self.version, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": file }));
        self.diagnostics()
    }

    /// Gives the diagnostics that come at once.
    pub fn replace(&mut self, old: &str, new: &str) -> Vec<Value> {
        assert!(self.text.contains(old), "{old}");
        (self.text, self.version) = (self.text.replacen(old, new, 1), self.version + 1);
        let file = json!({ "uri": self.uri, "version": self.version });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": file, "contentChanges": [{ "text": self.text }] }),
        );
        self.diagnostics()
    }

    pub fn apply(&mut self, edit: &Value) {
        let offset = |end: &str| {
            let mut boundaries = (0..=self.text.len()).filter(|&at| self.text.is_char_boundary(at));
            boundaries.find(|&at| self.position(at) == edit["range"][end]).unwrap()
        };
        let edited =
            [&self.text[..offset("start")], edit["newText"].as_str().unwrap(), &self.text[offset("end")..]]
                .concat();
        self.replace(&self.text.clone(), &edited);
    }

    /// The prover's diagnostics for the latest version, and the verdicts of the file and its proofs.
    pub fn checked(&mut self) -> (Vec<Value>, String) {
        let (mut diagnostics, verdicts) = (self.diagnostics(), self.next("calcert/verdicts"));
        assert_eq!((&verdicts["uri"], &verdicts["version"]), (&json!(self.uri), &json!(self.version)));
        if verdicts["advising"] == true {
            diagnostics = self.diagnostics();
        }
        let all = std::iter::once(&verdicts).chain(verdicts["proofs"].as_array().unwrap());
        (diagnostics, all.map(|it| it["verdict"].as_str().unwrap()).collect::<Vec<_>>().join(" "))
    }

    /// Asks about the place in `marked` where its `$` is.
    pub fn ask(&mut self, method: &str, marked: &str) -> Value {
        let position = self.place(marked);
        let params = json!({
            "textDocument": { "uri": self.uri }, "position": position,
            "range": { "start": position, "end": position }, "context": { "diagnostics": [], "triggerKind": 1 },
        });
        self.request(&format!("textDocument/{method}"), params).unwrap()
    }

    pub fn place(&self, marked: &str) -> Value {
        let start = self.text.find(&marked.replace('$', "")).unwrap_or_else(|| panic!("no {marked}"));
        self.position(start + marked.find('$').unwrap())
    }

    /// The result, or the error's code.
    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, i32> {
        self.send(Request::new(1.into(), method.into(), params).into());
        let mut response = self.response();
        response["error"]["code"]
            .as_i64()
            .map_or_else(|| Ok(response["result"].take()), |code| Err(code as i32))
    }

    pub fn response(&mut self) -> Value {
        std::iter::repeat_with(|| self.receive()).find(|message| message.get("method").is_none()).unwrap()
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(Notification::new(method.into(), params).into());
    }

    pub fn next(&mut self, method: &str) -> Value {
        std::iter::repeat_with(|| self.receive()).find(|message| message["method"] == method).unwrap()["params"].take()
    }

    pub fn diagnostics(&mut self) -> Vec<Value> {
        loop {
            let published = self.next("textDocument/publishDiagnostics");
            if published["version"] == self.version {
                return published["diagnostics"].as_array().unwrap().clone();
            }
        }
    }

    fn position(&self, offset: usize) -> Value {
        let lines: Vec<_> = self.text[..offset].split('\n').collect();
        json!({ "line": lines.len() - 1, "character": lines[lines.len() - 1].encode_utf16().count() })
    }

    pub fn send(&mut self, message: Message) {
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    fn receive(&self) -> Value {
        self.messages.recv_timeout(PATIENCE).expect("the server answers")
    }
}

/// As JSON, because `lsp_server` reads no response whose id is null.
fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let header: String = output.lines().take(2).collect::<Result<_, _>>().ok()?;
    let mut body = vec![0; header.strip_prefix("Content-Length: ")?.parse().ok()?];
    output.read_exact(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}

impl Drop for Editor {
    fn drop(&mut self) {
        if let Some(mut input) = self.server.stdin.take() {
            Message::from(Request::new(2.into(), "shutdown".into(), ())).write(&mut input).ok();
        }
        self.server.wait().ok();
    }
}
