//! The compiler's diagnostics as an editor shows them.

use carpc::base::diagnostic::{Diagnostic, Fix, Label, Span};
use carpc::language::syntax::{Token, lex};
use lsp_types::{
    CodeAction, CodeActionKind, DiagnosticRelatedInformation, DiagnosticSeverity, NumberOrString,
    Range, TextEdit, Uri, WorkspaceEdit,
};

use super::navigate::used_files;
use super::snapshot::{ROOT, Texts, span};

#[derive(Clone)]
pub struct Finding {
    pub shown: lsp_types::Diagnostic,
    /// With its title.
    fix: Option<(String, TextEdit)>,
}

pub fn findings<'a>(texts: &Texts, all: impl IntoIterator<Item = &'a Diagnostic>) -> Vec<Finding> {
    all.into_iter().map(|diagnostic| Finding::new(texts, diagnostic)).collect()
}

impl Finding {
    fn new(texts: &Texts, diagnostic: &Diagnostic) -> Self {
        let Diagnostic { labels, help, .. } = diagnostic;
        let own = labels.iter().find(|label| label.span.file == ROOT);
        let mut message = diagnostic.message.clone();
        let elsewhere = labels.first().filter(|_| own.is_none());
        if let Some(name) =
            elsewhere.and_then(|label| texts.sources.get(label.span.file).path.file_name())
        {
            message = format!("in {}: {message}", name.display());
        }

        // A label such as "here" adds nothing, but one with a figure does.
        let has_figure = |label: &&Label| label.message.contains(|one: char| one.is_ascii_digit());
        message.extend(own.filter(has_figure).map(|label| format!("\n{}", label.message)));
        message.extend(help.iter().map(|help| format!("\nhelp: {help}")));

        let related = labels.iter().filter(|label| Some(*label) != own).filter_map(|label| {
            let location = texts.location(label.span)?;
            let message = label.message.clone();
            Some(DiagnosticRelatedInformation { location, message })
        });

        let place = own.map(|label| label.span).or_else(|| {
            let used: Vec<_> = used_files(texts).collect();
            let is_meant =
                |(_, file): &&(Span, _)| Some(*file) == elsewhere.map(|label| label.span.file);
            used.iter()
                .find(is_meant)
                .or(used.first().filter(|_| elsewhere.is_some()))
                .map(|(span, _)| *span)
        });

        let severity = if diagnostic.is_error() {
            DiagnosticSeverity::ERROR
        } else {
            DiagnosticSeverity::WARNING
        };

        let mut shown =
            shown(texts.range(place.unwrap_or_default()), severity, diagnostic.code.name, message);
        shown.related_information = Some(related.collect());
        let fix = diagnostic.fix.as_ref().filter(|fix| fix.span.file == ROOT).map(|fix| {
            (title(texts, fix), TextEdit::new(texts.range(fix.span), fix.replacement.clone()))
        });
        Self { shown, fix }
    }

    /// A plan's cost, on the first word of the file that is no comment.
    pub fn cost(texts: &Texts, message: String) -> Self {
        let first = lex(texts.text())
            .find(|(token, _)| !matches!(token, Token::Comment | Token::LineBreak));
        let range = texts.range(first.map(|(_, bytes)| span(&bytes)).unwrap_or_default());
        Self { shown: shown(range, DiagnosticSeverity::INFORMATION, "cost", message), fix: None }
    }

    /// Its quick fix, if it is on one of the lines of `asked`.
    pub fn action(&self, uri: &Uri, asked: Range) -> Option<CodeAction> {
        let Range { start, end } = self.shown.range;
        let (title, edit) = self
            .fix
            .clone()
            .filter(|_| start.line <= asked.end.line && asked.start.line <= end.line)?;

        Some(CodeAction {
            title,
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![self.shown.clone()]),
            edit: Some(WorkspaceEdit::new([(uri.clone(), vec![edit])].into())),
            is_preferred: Some(true),
            ..CodeAction::default()
        })
    }
}

fn shown(
    range: Range,
    severity: DiagnosticSeverity,
    code: &str,
    message: String,
) -> lsp_types::Diagnostic {
    let code = Some(NumberOrString::String(code.into()));
    let source = Some("carpc".into());
    lsp_types::Diagnostic::new(range, Some(severity), code, source, message, None, None)
}

fn title(texts: &Texts, fix: &Fix) -> String {
    match (texts.sources.text(fix.span), fix.replacement.trim()) {
        ("", new) => format!("Add `{new}`"),
        (old, "") => format!("Remove `{old}`"),
        (old, new) => format!("Change `{old}` to `{new}`"),
    }
}
