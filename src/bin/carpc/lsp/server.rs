//! Takes the editor's messages in turn.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use crossbeam_channel::{after, never, select, tick};
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, DidOpenTextDocumentParams,
    DidSaveTextDocumentParams, PublishDiagnosticsParams, ReferenceParams, RenameParams,
    TextDocumentPositionParams, Uri,
};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::background::Background;
use super::client::Client;
use super::documents::Documents;
use super::rename::Project;
use super::snapshot::Snapshot;
use super::{complete, hover, location, navigate, rename};

/// How long diagnostics wait for the background to add to them.
const PATIENCE: Duration = Duration::from_millis(30);
/// How often files on disk are looked at. Not every editor reports changes, and none reports those
/// outside its folders.
const POLL: Duration = Duration::from_secs(1);

type Refusal = (ErrorCode, String);

pub struct Server {
    connection: Connection,
    client: Client,
    documents: Documents,
    background: Background,
    /// Where to look for the other designs that use a name.
    folders: Vec<PathBuf>,
    wants_cost: bool,
    is_shut_down: bool,
}

impl Server {
    /// `params` are those of `initialize`.
    pub fn new(connection: Connection, client: Client, params: &Value) -> io::Result<Self> {
        let folders = params["workspaceFolders"].as_array().into_iter().flatten();
        let folders = folders.map(|folder| &folder["uri"]).chain([&params["rootUri"]]);
        let folders = folders.filter_map(location::parsed);

        Ok(Self {
            connection,
            client,
            documents: Documents::default(),
            background: Background::start()?,
            folders: folders.map(|uri| location::path(&uri)).collect(),
            wants_cost: params["initializationOptions"]["costOnSave"] != false,
            is_shut_down: false,
        })
    }

    /// Serves until the editor leaves, and says whether it asked for a shutdown first.
    pub fn run(mut self) -> bool {
        let messages = self.connection.receiver.clone();
        let results = self.background.results.clone();
        let polls = tick(POLL);
        if let Some(params) = self.client.watch_request() {
            self.send(Request::new(0.into(), "client/registerCapability".into(), params));
        }

        loop {
            // Requests come before checking, so that fast typing is checked once.
            while messages.is_empty()
                && self.guarded(|this| this.documents.check_one(&this.background)) != Some(false)
            {
            }

            for news in self.documents.news() {
                self.publish(news);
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
                recv(polls) -> _ => self.documents.look_at_disk(),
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

    fn publish(&self, diagnostics: PublishDiagnosticsParams) {
        let diagnostics = self.client.diagnostics(diagnostics);
        self.send(Notification::new("textDocument/publishDiagnostics".into(), diagnostics));
    }

    fn notification(
        &mut self,
        Notification { method, params }: Notification,
    ) -> Result<(), Refusal> {
        match method.as_str() {
            _ if self.is_shut_down => {}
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
                self.publish(PublishDiagnosticsParams::new(uri, Vec::new(), None));
            }
            "workspace/didChangeWatchedFiles" => {
                let changes = params["changes"].as_array().into_iter().flatten();
                for uri in changes.filter_map(|change| location::parsed(&change["uri"])) {
                    self.documents.change_on_disk(&uri);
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
                self.documents.close_all();
                Value::Null
            }
            "textDocument/completion" => {
                let (snapshot, at) = self.place(params)?;
                let items = complete::completions(&snapshot, at, &self.documents.files);
                json!(items.map(|items| self.client.completions(items)))
            }
            "textDocument/signatureHelp" => {
                let help = self.at(params, hover::signature)?;
                json!(help.map(|help| self.client.signature(help)))
            }
            "textDocument/hover" => {
                json!(self.at(params, hover::hover)?.map(|hover| self.client.hover(hover)))
            }
            "textDocument/definition" => json!(self.at(params, navigate::definition)?),
            "textDocument/documentHighlight" => json!(self.at(params, navigate::highlights)?),
            "textDocument/documentSymbol" => {
                let uri = uri(params)?;
                let symbols = navigate::symbols(&*self.snapshot(&uri)?);
                json!(self.client.symbols(&uri, symbols))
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
            "textDocument/codeAction" => json!(self.quick_fixes(read(params)?)),
            _ => return Err((ErrorCode::MethodNotFound, format!("carpc has no `{method}`"))),
        })
    }

    fn quick_fixes(&mut self, params: CodeActionParams) -> Vec<CodeAction> {
        let CodeActionParams { text_document, range, context, .. } = params;
        let covers = |kind: &CodeActionKind| {
            [CodeActionKind::EMPTY, CodeActionKind::QUICKFIX].contains(kind)
        };
        if context.only.is_some_and(|kinds| !kinds.iter().any(covers)) {
            return Vec::new();
        }
        let findings = self.documents.findings(&text_document.uri).unwrap_or_default();
        let actions = findings.iter().filter_map(|one| one.action(&text_document.uri, range));
        actions.filter_map(|action| self.client.action(action)).collect()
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

    fn at<T>(&mut self, params: Value, answer: fn(&Snapshot, usize) -> T) -> Result<T, Refusal> {
        self.place(params).map(|(snapshot, offset)| answer(&snapshot, offset))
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
