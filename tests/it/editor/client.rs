//! An editor, as far as the language server can tell.

use std::fs;
use std::io::BufReader;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use lsp_server::{Message, Notification, Request, ResponseError};
use serde_json::{Value, json};
use tempfile::TempDir;

/// Only so that a server that never answers fails the test.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    pub server: Child,
    pub folder: TempDir,
    messages: Receiver<Message>,
    /// Each list of diagnostics that has come and has not been waited for.
    pub published: Vec<Value>,
    /// The server's capabilities.
    pub offer: Value,
    /// What the server has asked of the editor.
    pub asked: Vec<Request>,
    version: i32,
}

/// The text without its `‸`, and the position of that.
pub fn cursor(marked: &str) -> (String, Value) {
    let before = marked.split('‸').next().unwrap();
    let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
    (marked.replace('‸', ""), json!({ "line": before.matches('\n').count(), "character": column }))
}

pub fn edited(text: &str, edits: &Value) -> String {
    let mut units: Vec<u16> = text.encode_utf16().collect();
    let offset = |at: &Value| {
        let lines = text.split_inclusive('\n').take(at["line"].as_u64().unwrap() as usize);
        lines.flat_map(str::encode_utf16).count() + at["character"].as_u64().unwrap() as usize
    };
    for edit in edits.as_array().unwrap().iter().rev() {
        let range = offset(&edit["range"]["start"])..offset(&edit["range"]["end"]);
        units.splice(range, edit["newText"].as_str().unwrap().encode_utf16());
    }
    String::from_utf16(&units).unwrap()
}

impl Client {
    /// An editor of today, except that it watches no files.
    pub fn start() -> Self {
        let markdown = json!(["markdown", "plaintext"]);
        let kinds = json!({ "valueSet": (1..=25).collect::<Vec<_>>() });
        Self::understanding(json!({ "textDocument": {
            "publishDiagnostics": { "relatedInformation": true, "versionSupport": true },
            "hover": { "contentFormat": markdown },
            "completion": {
                "completionItem": { "documentationFormat": markdown },
                "completionItemKind": kinds,
            },
            "signatureHelp": { "signatureInformation": {
                "documentationFormat": markdown,
                "parameterInformation": { "labelOffsetSupport": true },
            } },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true, "symbolKind": kinds },
            "codeAction": {
                "codeActionLiteralSupport": { "codeActionKind": { "valueSet": ["quickfix"] } },
                "isPreferredSupport": true,
            },
            "rename": { "prepareSupport": true },
        } }))
    }

    pub fn understanding(capabilities: Value) -> Self {
        let folder = tempfile::Builder::new().prefix("shop").tempdir().unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_carpc"));
        command.args(["lsp", "--stdio"]).env("XDG_CACHE_HOME", folder.path().join(".cache"));
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut output, (sender, messages)) =
            (BufReader::new(server.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            while let Ok(Some(message)) = Message::read(&mut output) {
                let _ = sender.send(message);
            }
        });
        let mut client = Self {
            server,
            folder,
            messages,
            published: Vec::new(),
            offer: Value::Null,
            asked: Vec::new(),
            version: 0,
        };
        let params = json!({ "capabilities": capabilities, "rootUri": client.uri("") });
        client.offer = client.request("initialize", params).unwrap()["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    pub fn uri(&self, name: &str) -> String {
        let folder = self.folder.path().to_str().unwrap().replace('\\', "/");
        format!("file:///{}/{name}", folder.trim_start_matches('/'))
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::write(self.folder.path().join(name), text).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        let message = Message::from(Notification::new(method.into(), params));
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, ResponseError> {
        let message = Message::from(Request::new(1.into(), method.into(), params));
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
        loop {
            match self.messages.recv_timeout(PATIENCE).unwrap() {
                Message::Response(response) => return response.response_result,
                Message::Notification(note) => self.published.push(note.params),
                Message::Request(request) => self.asked.push(request),
            }
        }
    }

    /// Sends `textDocument/METHOD` about a file, with any `more` parameters.
    pub fn tell(&mut self, method: &str, name: &str, mut more: Value) {
        more["textDocument"]["uri"] = self.uri(name).into();
        self.notify(&format!("textDocument/{method}"), more);
    }

    pub fn ask(
        &mut self,
        method: &str,
        name: &str,
        mut more: Value,
    ) -> Result<Value, ResponseError> {
        more["textDocument"]["uri"] = self.uri(name).into();
        self.request(&format!("textDocument/{method}"), more)
    }

    pub fn open(&mut self, name: &str, text: &str) {
        self.version += 1;
        let item = json!({ "languageId": "", "version": self.version, "text": text });
        self.tell("didOpen", name, json!({ "textDocument": item }));
    }

    pub fn change(&mut self, name: &str, change: Value) -> i32 {
        self.version += 1;
        let params =
            json!({ "textDocument": { "version": self.version }, "contentChanges": [change] });
        self.tell("didChange", name, params);
        self.version
    }

    /// Opens a text, and asks about the place of its `‸`.
    pub fn at(&mut self, method: &str, marked: &str) -> Value {
        let (text, position) = cursor(marked);
        self.open("a.carp", &text);
        self.ask(method, "a.carp", json!({ "position": position })).unwrap()
    }

    /// Waits for a file's diagnostics to have just these codes, and gives them.
    pub fn expect(&mut self, name: &str, codes: &[&str]) -> Value {
        let uri = self.uri(name);
        let matches = |list: &Value| {
            let found = list["diagnostics"].as_array().unwrap().iter().map(|one| &one["code"]);
            list["uri"] == uri && found.eq(codes.iter())
        };
        loop {
            if let Some(index) = self.published.iter().position(matches) {
                let found = self.published.remove(index)["diagnostics"].take();
                self.published.retain(|list| list["uri"] != uri);
                return found;
            }
            match self.messages.recv_timeout(PATIENCE) {
                Ok(Message::Notification(note)) => self.published.push(note.params),
                Ok(Message::Request(request)) => self.asked.push(request),
                other => panic!("no {codes:?} in {:#?}: {other:?}", self.published),
            }
        }
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        if let Some(mut input) = self.server.stdin.take() {
            // The server may have ended already.
            let _ = Message::from(Request::new(0.into(), "shutdown".into(), ())).write(&mut input);
            let _ = Message::from(Notification::new("exit".into(), ())).write(&mut input);
        }
        let _ = self.server.wait();
    }
}
