//! The files that the editor has open, and how far each has been checked.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use carpc::optimize::search::Watcher;
use lsp_types::{
    DidChangeTextDocumentParams, PublishDiagnosticsParams, TextDocumentItem, TextEdit, Uri,
};

use super::background::{Background, Cancelled, Errand, Found, Task};
use super::findings::{Finding, findings};
use super::location;
use super::snapshot::{Files, ROOT, Snapshot};
use super::text::{self, Lines, with_plain_line_ends};
use crate::disk::{files, paths};

#[derive(Default)]
pub struct Documents {
    /// The text of each.
    pub files: Files,
    open: BTreeMap<PathBuf, Document>,
}

struct Document {
    uri: Uri,
    version: i32,
    is_plan: bool,
    line_end: &'static str,
    /// Made when first needed, and dropped when this file or one that it uses changes.
    snapshot: Option<Arc<Snapshot>>,
    /// What the background found, beyond the snapshot's own diagnostics.
    found: Found,
    cancelled: Cancelled,
    stage: Stage,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Unchecked,
    /// Its diagnostics are held back a moment for the background's, so that those do not flicker.
    Waiting,
    Ready,
    Published,
}

impl Documents {
    pub fn open(&mut self, item: TextDocumentItem) {
        let path = location::path(&item.uri);
        let document = Document {
            is_plan: item.language_id.ends_with("cut") || paths::is_plan(&path),
            uri: item.uri,
            version: item.version,
            line_end: if item.text.contains("\r\n") { "\r\n" } else { "\n" },
            snapshot: None,
            found: Found::default(),
            cancelled: Cancelled::default(),
            stage: Stage::Unchecked,
        };

        self.outdate(&path);
        self.files.0.insert(path.clone(), with_plain_line_ends(&item.text).into());
        self.open.insert(path, document);
    }

    pub fn change(&mut self, changes: DidChangeTextDocumentParams) {
        let path = location::path(&changes.text_document.uri);
        let (Some(document), Some(shared)) =
            (self.open.get_mut(&path), self.files.0.get_mut(&path))
        else {
            return;
        };

        let mut text = shared.to_string();
        for change in changes.content_changes {
            let lines = Lines::new(&text);
            let ends = change
                .range
                .map(|range| [range.start, range.end].map(|at| lines.offset(&text, at)));
            let [start, end] = ends.unwrap_or([0, text.len()]);
            text.replace_range(start..end.max(start), &with_plain_line_ends(&change.text));
        }

        (*shared, document.version) = (text.into(), changes.text_document.version);
        self.outdate(&path);
    }

    pub fn close(&mut self, uri: &Uri) {
        let path = location::path(uri);
        self.outdate(&path);
        self.open.remove(&path);
        self.files.0.remove(&path);
    }

    /// Stops all work and news.
    pub fn close_all(&mut self) {
        std::mem::take(self).open.values_mut().for_each(Document::outdate);
    }

    /// Notices the files that have changed on disk since they were read.
    pub fn look_at_disk(&mut self) {
        for document in self.open.values_mut() {
            let read = document.snapshot.iter().flat_map(|snapshot| &snapshot.inputs);
            let mut closed = read
                .chain(&document.found.inputs)
                .filter(|(path, _)| !self.files.0.contains_key(*path));
            if closed.any(|(path, stamp)| files::stamp(path) != *stamp) {
                document.outdate();
            }
        }
    }

    /// An open file is as the editor has it, whatever happens on disk.
    pub fn change_on_disk(&mut self, uri: &Uri) {
        let path = location::path(uri);
        if !self.open.contains_key(&path) {
            self.outdate(&path);
        }
    }

    /// Checks the file afresh, since those that it uses may have changed on disk.
    pub fn save(&mut self, uri: &Uri, wants_cost: bool, background: &Background) {
        let Some(document) = self.open.get_mut(&location::path(uri)) else { return };
        document.outdate();
        document.check(&self.files, background);
        if wants_cost {
            document.submit(Task::Search, &self.files, background);
        }
    }

    /// Forgets all that depends on a file, and cancels the work on it.
    fn outdate(&mut self, path: &Path) {
        for (own, document) in &mut self.open {
            let uses = |snapshot: &Arc<Snapshot>| match snapshot.is_plan {
                true => paths::is_design(path),
                false => snapshot.inputs.contains_key(path),
            };
            if own == path || document.snapshot.as_ref().is_some_and(uses) {
                document.outdate();
            }
        }
    }

    pub fn snapshot(&mut self, uri: &Uri) -> Option<Arc<Snapshot>> {
        Some(self.open.get_mut(&location::path(uri))?.snapshot(&self.files))
    }

    pub fn findings(&mut self, uri: &Uri) -> Option<Vec<Finding>> {
        Some(self.open.get_mut(&location::path(uri))?.findings(&self.files))
    }

    /// None for a plan, or for a design with a syntax error.
    pub fn formatting(&self, uri: &Uri) -> Option<Vec<TextEdit>> {
        let path = location::path(uri);
        let document = self.open.get(&path).filter(|one| !one.is_plan)?;
        let old = self.files.0.get(&path)?;
        Some(text::edits(old, &carpc::language::format::format(old, ROOT).ok()?, document.line_end))
    }

    /// Checks one of the files that have changed, if any has.
    pub fn check_one(&mut self, background: &Background) -> bool {
        let unchecked = self.open.values_mut().find(|one| one.stage == Stage::Unchecked);
        unchecked.map(|document| document.check(&self.files, background)).is_some()
    }

    pub fn is_waiting(&self) -> bool {
        self.open.values().any(|document| document.stage == Stage::Waiting)
    }

    pub fn stop_waiting(&mut self) {
        let waiting = self.open.values_mut().filter(|one| one.stage == Stage::Waiting);
        waiting.for_each(|document| document.stage = Stage::Ready);
    }

    pub fn accept(&mut self, job: &Errand, found: Found) {
        let document = self.open.get_mut(&location::path(&job.uri));
        if let Some(document) = document.filter(|_| !job.cancelled.halted()) {
            (document.found, document.stage) = (found, Stage::Ready);
        }
    }

    /// The diagnostics that the editor has not been told of.
    pub fn news(&mut self) -> Vec<PublishDiagnosticsParams> {
        let ready = self.open.values_mut().filter(|one| one.stage == Stage::Ready);
        let publish = |document: &mut Document| {
            document.stage = Stage::Published;
            let shown = document.findings(&self.files).into_iter().map(|finding| finding.shown);
            PublishDiagnosticsParams::new(
                document.uri.clone(),
                shown.collect(),
                Some(document.version),
            )
        };
        ready.map(publish).collect()
    }
}

impl Document {
    fn outdate(&mut self) {
        std::mem::take(&mut self.cancelled).set();
        (self.snapshot, self.found, self.stage) = (None, Found::default(), Stage::Unchecked);
    }

    fn snapshot(&mut self, files: &Files) -> Arc<Snapshot> {
        Arc::clone(self.snapshot.get_or_insert_with(|| {
            let path = location::path(&self.uri);
            let text = files.text(&path).unwrap_or_default();
            Arc::new(Snapshot::new(&path, Some(self.uri.clone()), &text, self.is_plan, files))
        }))
    }

    fn findings(&mut self, files: &Files) -> Vec<Finding> {
        let snapshot = self.snapshot(files);
        [findings(&snapshot.texts, &snapshot.diagnostics), self.found.findings.clone()].concat()
    }

    fn check(&mut self, files: &Files, background: &Background) {
        // So that a file on which the front end fails is not tried again until it changes.
        self.stage = Stage::Published;
        let task = if self.is_plan { Task::Replay(files.clone()) } else { Task::Survey };
        self.stage =
            if self.submit(task, files, background) { Stage::Waiting } else { Stage::Ready };
    }

    /// Says whether the file is sound enough for the task.
    fn submit(&mut self, task: Task, files: &Files, background: &Background) -> bool {
        let snapshot = self.snapshot(files);
        let is_sound = match task {
            Task::Replay(_) => snapshot.diagnostics.is_empty(),
            Task::Survey | Task::Search => snapshot.design.is_some(),
        };

        if is_sound {
            let uri = self.uri.clone();
            let cancelled = self.cancelled.clone();
            background.submit(Errand { uri, snapshot, task, cancelled });
        }
        is_sound
    }
}
