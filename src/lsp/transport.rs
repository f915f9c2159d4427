//! Messages on standard input and output. One that cannot be read is answered with an error, and
//! the session goes on.

use std::io::{self, BufRead, Read, Write};
use std::sync::Arc;
use std::thread::{self, JoinHandle};

use crossbeam_channel::{Sender, unbounded};
use lsp_server::{Connection, ErrorCode, Message};
use serde_json::{Value, json};

use super::uris::Spellings;

/// Also gives the thread that writes, which ends after the connection is dropped.
pub fn stdio() -> (Connection, JoinHandle<io::Result<()>>) {
    let ((sender, outgoing), (incoming, receiver)) = (unbounded::<Message>(), unbounded());
    let spellings = Arc::new(Spellings::default());
    let learnt = spellings.clone();
    thread::spawn(move || read_all(&mut io::stdin().lock(), &learnt, &incoming));
    let writer = thread::spawn(move || {
        outgoing.iter().try_for_each(|message| {
            let mut message = serde_json::to_value(message)?;
            spellings.restore(&mut message);
            write(message)
        })
    });
    (Connection { sender, receiver }, writer)
}

/// Up to `exit`, or the end of the input.
fn read_all(input: &mut impl BufRead, spellings: &Spellings, incoming: &Sender<Message>) -> io::Result<()> {
    while let Some(body) = read_body(input)? {
        match decode(&body, spellings) {
            Ok(message) => {
                let is_exit = matches!(&message, Message::Notification(it) if it.method == "exit");
                if incoming.send(message).is_err() || is_exit {
                    break;
                }
            }
            Err(refusal) => write(refusal)?,
        }
    }
    Ok(())
}

/// Whatever comes before a `Content-Length` is passed over, such as the rest of a body that was
/// longer than its header said.
fn read_body(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse().ok();
        } else if let Some(length) = length.filter(|_| line.trim().is_empty()) {
            let mut body = Vec::new();
            input.take(length).read_to_end(&mut body)?;
            return Ok(Some(body));
        }
    }
}

/// The message, or the response that refuses it.
fn decode(body: &[u8], spellings: &Spellings) -> Result<Message, Value> {
    let refusal = |id: &Value, code: ErrorCode, message: String| json!({ "id": id, "error": { "code": code as i32, "message": message } });
    let mut value: Value = serde_json::from_slice(body)
        .map_err(|error| refusal(&Value::Null, ErrorCode::ParseError, error.to_string()))?;
    spellings.normalize(&mut value);
    let id = value.get("id").filter(|id| id.is_number() || id.is_string()).cloned().unwrap_or_default();
    let is_request = !id.is_null() && value.get("method").is_some();
    let message = value.is_object().then(|| serde_json::from_value(value).ok()).flatten();
    // A request that is only partly wrong can pass for a notification, and would get no answer.
    message.filter(|message| is_request == matches!(message, Message::Request(_))).ok_or_else(|| {
        refusal(&id, ErrorCode::InvalidRequest, "this is no request, response or notification".into())
    })
}

fn write(mut message: Value) -> io::Result<()> {
    message["jsonrpc"] = "2.0".into();
    let (body, mut output) = (message.to_string(), io::stdout().lock());
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}
