//! Takes the editor's messages in turn.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use crossbeam_channel::{after, never, select};
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::{
    CodeActionParams, DidChangeWatchedFilesParams, DidOpenTextDocumentParams,
    DidSaveTextDocumentParams, PublishDiagnosticsParams, ReferenceParams, RenameParams,
    TextDocumentPositionParams, Uri,
};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::background::Background;
use super::documents::Documents;
use super::rename::Project;
use super::snapshot::Snapshot;
use super::{complete, hover, location, navigate, rename};

/// How long diagnostics wait for the background to add to them.
const PATIENCE: Duration = Duration::from_millis(30);

type Refusal = (ErrorCode, String);

pub struct Server {
    connection: Connection,
    documents: Documents,
    background: Background,
    /// Where to look for the other designs that use a name.
    folders: Vec<PathBuf>,
    wants_cost: bool,
    is_shut_down: bool,
}

impl Server {
    /// `client` is what the editor said of itself.
    pub fn new(connection: Connection, client: &Value) -> io::Result<Self> {
        let folders = client["workspaceFolders"].as_array().into_iter().flatten();
        let folders = folders.map(|folder| &folder["uri"]).chain([&client["rootUri"]]);
        let folders = folders.filter_map(|uri| location::mended(uri.as_str()?).parse().ok());
        Ok(Self {
            connection,
            documents: Documents::default(),
            background: Background::start()?,
            folders: folders.map(|uri| location::path(&uri)).collect(),
            wants_cost: client["initializationOptions"]["costOnSave"] != false,
            is_shut_down: false,
        })
    }

    /// Serves until the editor leaves, and says whether it asked for a shutdown first.
    pub fn run(mut self) -> bool {
        let (messages, results) =
            (self.connection.receiver.clone(), self.background.results.clone());
        loop {
            // Requests come before checking, so that fast typing is checked once.
            while messages.is_empty()
                && self.guarded(|this| this.documents.check_one(&this.background)) != Some(false)
            {
            }
            for news in self.documents.news() {
                self.publish(&news);
            }
            let patience = if self.documents.is_waiting() { after(PATIENCE) } else { never() };
            select! {
                recv(messages) -> message => match message {
                    Ok(Message::Request(request)) => self.request(request),
                    Ok(Message::Notification(note)) if note.method != "exit" => {
                        self.guarded(|this| this.notification(note).ok());
                    }
                    Ok(Message::Response(_)) => {}
                    Ok(Message::Notification(_)) | Err(_) => return self.is_shut_down,
                },
                recv(results) -> result => {
                    result.into_iter().for_each(|(job, found)| self.documents.accept(&job, found));
                },
                recv(patience) -> _ => self.documents.stop_waiting(),
            }
        }
    }

    /// A fault on one half-typed text must not take the server from the editor.
    fn guarded<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> Option<T> {
        catch_unwind(AssertUnwindSafe(|| work(self))).ok()
    }

    /// If the editor has gone, the next read says so.
    fn send(&self, message: impl Into<Message>) {
        let _ = self.connection.sender.send(message.into());
    }

    fn publish(&self, diagnostics: &PublishDiagnosticsParams) {
        self.send(Notification::new("textDocument/publishDiagnostics".into(), diagnostics));
    }

    fn notification(
        &mut self,
        Notification { method, params }: Notification,
    ) -> Result<(), Refusal> {
        match method.as_str() {
            "textDocument/didOpen" => {
                self.documents.open(read::<DidOpenTextDocumentParams>(params)?.text_document);
            }
            "textDocument/didChange" => self.documents.change(read(params)?),
            "textDocument/didSave" => {
                self.documents.save(&uri(params)?, self.wants_cost, &self.background)
            }
            "textDocument/didClose" => {
                let uri = uri(params)?;
                self.documents.close(&uri);
                self.publish(&PublishDiagnosticsParams::new(uri, Vec::new(), None));
            }
            "workspace/didChangeWatchedFiles" => {
                for change in read::<DidChangeWatchedFilesParams>(params)?.changes {
                    self.documents.change_on_disk(&change.uri);
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn request(&mut self, Request { id, method, params }: Request) {
        let fault = || Err((ErrorCode::InternalError, "a fault in carpc; please report it".into()));
        let answer = self.guarded(|this| this.answer(&method, params)).unwrap_or_else(fault);
        self.send(match answer {
            Ok(result) => Response::new_ok(id, result),
            Err((code, message)) => Response::new_err(id, code as i32, message),
        });
    }

    fn answer(&mut self, method: &str, params: Value) -> Result<Value, Refusal> {
        let failed = |message| (ErrorCode::RequestFailed, message);
        Ok(match method {
            _ if self.is_shut_down => {
                return Err((ErrorCode::InvalidRequest, "the server is shut down".into()));
            }
            "shutdown" => {
                self.is_shut_down = true;
                Value::Null
            }
            "textDocument/completion" => {
                let (snapshot, at) = self.place(params)?;
                json!(complete::completions(&snapshot, at, &self.documents.files))
            }
            "textDocument/signatureHelp" => self.at(params, hover::signature)?,
            "textDocument/hover" => self.at(params, hover::hover)?,
            "textDocument/definition" => self.at(params, navigate::definition)?,
            "textDocument/documentHighlight" => self.at(params, navigate::highlights)?,
            "textDocument/documentSymbol" => {
                json!(navigate::symbols(&*self.snapshot(&uri(params)?)?))
            }
            "textDocument/references" => {
                let (snapshot, at) = self.place(params.clone())?;
                let with_declaration = read::<ReferenceParams>(params)?.context.include_declaration;
                json!(self.project().references(&snapshot, at, with_declaration))
            }
            "textDocument/prepareRename" => {
                let (snapshot, at) = self.place(params)?;
                json!(snapshot.texts.range(rename::renamable(&snapshot, at).map_err(failed)?.0))
            }
            "textDocument/rename" => {
                let (snapshot, at) = self.place(params.clone())?;
                let name = read::<RenameParams>(params)?.new_name;
                json!(self.project().rename(&snapshot, at, name.trim()).map_err(failed)?)
            }
            "textDocument/formatting" => json!(self.documents.formatting(&uri(params)?)),
            "textDocument/codeAction" => {
                let CodeActionParams { text_document, range, .. } = read(params)?;
                let findings = self.documents.findings(&text_document.uri).unwrap_or_default();
                let actions =
                    findings.iter().filter_map(|one| one.action(&text_document.uri, range));
                json!(actions.collect::<Vec<_>>())
            }
            _ => return Err((ErrorCode::MethodNotFound, format!("carpc has no `{method}`"))),
        })
    }

    fn project(&self) -> Project<'_> {
        Project { folders: &self.folders, files: &self.documents.files }
    }

    fn snapshot(&mut self, uri: &Uri) -> Result<Arc<Snapshot>, Refusal> {
        let unknown = || (ErrorCode::InvalidParams, format!("{} is not open", uri.as_str()));
        self.documents.snapshot(uri).ok_or_else(unknown)
    }

    /// The file and the byte that a request is about.
    fn place(&mut self, params: Value) -> Result<(Arc<Snapshot>, usize), Refusal> {
        let TextDocumentPositionParams { text_document, position } = read(params)?;
        let snapshot = self.snapshot(&text_document.uri)?;
        let offset = snapshot.texts.offset(position);
        Ok((snapshot, offset))
    }

    fn at<T: serde::Serialize>(
        &mut self,
        params: Value,
        answer: fn(&Snapshot, usize) -> T,
    ) -> Result<Value, Refusal> {
        self.place(params).map(|(snapshot, offset)| json!(answer(&snapshot, offset)))
    }
}

fn read<T: DeserializeOwned>(mut params: Value) -> Result<T, Refusal> {
    if let Some(Value::String(address)) = params.pointer_mut("/textDocument/uri") {
        *address = location::mended(address);
    }
    serde_json::from_value(params).map_err(|error| (ErrorCode::InvalidParams, error.to_string()))
}

/// The file that a message is about. A save names it as every other message does, and no more.
fn uri(params: Value) -> Result<Uri, Refusal> {
    Ok(read::<DidSaveTextDocumentParams>(params)?.text_document.uri)
}
