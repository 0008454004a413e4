//! What the editor said that it understands, and answers brought down to that.
//!
//! The rest of the server gives each answer in its richest form. The protocol has an editor that
//! says nothing understand only its first version.

use itertools::Itertools;
use lsp_types::{
    ClientCapabilities, CodeAction, CompletionItem, CompletionItemKind, Diagnostic, DocumentSymbol,
    DocumentSymbolResponse, Documentation, Hover, HoverContents, Location, MarkupContent,
    MarkupKind, ParameterLabel, PublishDiagnosticsParams, SignatureHelp, SymbolInformation,
    SymbolKind, TextDocumentClientCapabilities, Uri,
};
use serde_json::{Value, json};

use super::location;

pub struct Client {
    text: TextDocumentClientCapabilities,
    can_watch: bool,
}

impl Client {
    /// From the parameters of `initialize`.
    pub fn new(params: &Value) -> Self {
        let said: ClientCapabilities =
            serde_json::from_value(params["capabilities"].clone()).unwrap_or_default();
        let watching = said.workspace.and_then(|workspace| workspace.did_change_watched_files);
        Self {
            text: said.text_document.unwrap_or_default(),
            can_watch: is_set(watching.and_then(|watching| watching.dynamic_registration)),
        }
    }

    /// The server's capabilities, for this editor.
    pub fn offer(&self) -> Value {
        let prepares = is_set(self.text.rename.as_ref().and_then(|rename| rename.prepare_support));
        let rename = if prepares { json!({ "prepareProvider": true }) } else { json!(true) };
        let fixes = json!({ "codeActionKinds": ["quickfix"] });

        json!({
            "positionEncoding": "utf-16",
            "textDocumentSync": { "openClose": true, "change": 2, "save": { "includeText": false } },
            "completionProvider": { "triggerCharacters": ["."] },
            "signatureHelpProvider": { "triggerCharacters": ["(", ","] },
            "hoverProvider": true,
            "definitionProvider": true,
            "referencesProvider": true,
            "documentHighlightProvider": true,
            "renameProvider": rename,
            "documentSymbolProvider": true,
            "documentFormattingProvider": true,
            "codeActionProvider": if self.takes_actions() { fixes } else { json!(false) },
        })
    }

    /// The parameters of the request that has the editor report changes to designs, if it can.
    pub fn watch_request(&self) -> Option<Value> {
        self.can_watch.then(|| {
            json!({ "registrations": [{
                "id": "designs",
                "method": "workspace/didChangeWatchedFiles",
                "registerOptions": {
                    "watchers": [{ "globPattern": "**/*.carp" }, { "globPattern": "**/*.CARP" }],
                },
            }] })
        })
    }

    pub fn diagnostics(&self, mut news: PublishDiagnosticsParams) -> PublishDiagnosticsParams {
        let said = self.text.publish_diagnostics.as_ref();
        news.version = news.version.filter(|_| is_set(said.and_then(|said| said.version_support)));
        news.diagnostics.iter_mut().for_each(|diagnostic| self.relate(diagnostic));
        news
    }

    /// Puts the other places of a diagnostic in its message, unless the editor shows them itself.
    fn relate(&self, diagnostic: &mut Diagnostic) {
        if is_set(self.text.publish_diagnostics.as_ref().and_then(|said| said.related_information))
        {
            return;
        }
        for related in diagnostic.related_information.take().unwrap_or_default() {
            let path = location::path(&related.location.uri);
            let file = path.file_name().unwrap_or_default().display();
            let line = related.location.range.start.line + 1;
            diagnostic.message += &format!("\n{file}:{line}: {}", related.message);
        }
    }

    fn takes_actions(&self) -> bool {
        let said = self.text.code_action.as_ref();
        said.is_some_and(|said| said.code_action_literal_support.is_some())
    }

    pub fn action(&self, mut action: CodeAction) -> Option<CodeAction> {
        let said = self.text.code_action.as_ref().filter(|_| self.takes_actions())?;
        action.is_preferred = action.is_preferred.filter(|_| is_set(said.is_preferred_support));
        action.diagnostics.iter_mut().flatten().for_each(|diagnostic| self.relate(diagnostic));
        Some(action)
    }

    pub fn hover(&self, mut hover: Hover) -> Hover {
        let formats = self.text.hover.as_ref().and_then(|said| said.content_format.as_deref());
        if let HoverContents::Markup(markup) = &mut hover.contents {
            keep_to(formats, markup);
        }
        hover
    }

    pub fn completions(&self, mut items: Vec<CompletionItem>) -> Vec<CompletionItem> {
        let said = self.text.completion.as_ref();
        let formats =
            said.and_then(|said| said.completion_item.as_ref()?.documentation_format.as_deref());
        // An editor that lists its kinds copes with any other.
        let takes_any_kind = said.is_some_and(|said| said.completion_item_kind.is_some());

        for item in &mut items {
            document(formats, &mut item.documentation);
            item.kind = match item.kind {
                kind if takes_any_kind => kind,
                Some(CompletionItemKind::STRUCT) => Some(CompletionItemKind::CLASS),
                Some(CompletionItemKind::ENUM_MEMBER) => Some(CompletionItemKind::VALUE),
                kind => kind,
            };
        }
        items
    }

    pub fn signature(&self, mut help: SignatureHelp) -> SignatureHelp {
        let said =
            self.text.signature_help.as_ref().and_then(|it| it.signature_information.as_ref());
        let formats = said.and_then(|said| said.documentation_format.as_deref());
        let takes_offsets =
            is_set(said.and_then(|said| said.parameter_information.as_ref()?.label_offset_support));

        for signature in &mut help.signatures {
            document(formats, &mut signature.documentation);
            let units = signature.label.encode_utf16().collect_vec();
            for parameter in signature.parameters.iter_mut().flatten().filter(|_| !takes_offsets) {
                if let ParameterLabel::LabelOffsets([start, end]) = parameter.label {
                    let name = String::from_utf16_lossy(&units[start as usize..end as usize]);
                    parameter.label = ParameterLabel::Simple(name);
                }
            }
        }
        help
    }

    pub fn symbols(&self, uri: &Uri, mut symbols: Vec<DocumentSymbol>) -> DocumentSymbolResponse {
        let said = self.text.document_symbol.as_ref();
        if said.is_none_or(|said| said.symbol_kind.is_none()) {
            use_first_kinds(&mut symbols);
        }
        if is_set(said.and_then(|said| said.hierarchical_document_symbol_support)) {
            return DocumentSymbolResponse::Nested(symbols);
        }
        DocumentSymbolResponse::Flat(flattened(uri, symbols, None))
    }
}

fn is_set(flag: Option<bool>) -> bool {
    flag == Some(true)
}

fn document(formats: Option<&[MarkupKind]>, documentation: &mut Option<Documentation>) {
    if let Some(Documentation::MarkupContent(markup)) = documentation {
        keep_to(formats, markup);
        if formats.is_none() {
            *documentation = Some(Documentation::String(std::mem::take(&mut markup.value)));
        }
    }
}

/// Turns our Markdown, which has only code in it, into plain text where that is the first choice.
fn keep_to(formats: Option<&[MarkupKind]>, markup: &mut MarkupContent) {
    if formats.and_then(<[_]>::first) != Some(&MarkupKind::Markdown) {
        let mut lines = markup.value.lines().filter(|line| !line.starts_with("```"));
        let value = lines.join("\n").replace('`', "");
        *markup = MarkupContent { kind: MarkupKind::PlainText, value };
    }
}

/// Keeps to the kinds of the protocol's first version.
fn use_first_kinds(symbols: &mut [DocumentSymbol]) {
    for symbol in symbols {
        symbol.kind = match symbol.kind {
            SymbolKind::STRUCT => SymbolKind::CLASS,
            SymbolKind::OBJECT => SymbolKind::FIELD,
            SymbolKind::ENUM_MEMBER => SymbolKind::CONSTANT,
            kind => kind,
        };
        use_first_kinds(symbol.children.as_deref_mut().unwrap_or_default());
    }
}

fn flattened(
    uri: &Uri,
    symbols: Vec<DocumentSymbol>,
    outer: Option<&str>,
) -> Vec<SymbolInformation> {
    let mut all = Vec::new();
    for DocumentSymbol { name, kind, range, children, .. } in symbols {
        let inner = flattened(uri, children.unwrap_or_default(), Some(&name));
        #[expect(deprecated, reason = "the field cannot be left out")]
        all.push(SymbolInformation {
            name,
            kind,
            tags: None,
            deprecated: None,
            location: Location::new(uri.clone(), range),
            container_name: outer.map(String::from),
        });
        all.extend(inner);
    }
    all
}
